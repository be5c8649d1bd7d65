"""An instance that is small enough to count by hand, and a solution of it."""

from tests.support import cli_json

DOCTYPE = '<!DOCTYPE problem PUBLIC "-//ITC 2019//DTD Problem Format/EN" "absent.dtd">'
INSTANCE = f"""<?xml version="1.0" encoding="UTF-8"?>
{DOCTYPE}
<problem name="tiny" nrDays="7" nrWeeks="2" slotsPerDay="288">
  <optimization time="2" room="3" distribution="10" student="5"/>
  <rooms>
    <room id="1" capacity="1">
      <travel room="2" value="3"/>
      <unavailable days="0100000" start="100" length="6" weeks="01"/>
    </room>
    <room id="2" capacity="9"/>
  </rooms>
  <courses>
    <course id="1">
      <config id="1">
        <subpart id="1">
          <class id="11" limit="2">
            <room id="1" penalty="4"/>
            <time days="1010000" start="96" length="10" weeks="11" penalty="1"/>
            <time days="0101000" start="96" length="10" weeks="11" penalty="0"/>
          </class>
          <class id="12" limit="0" room="false">
            <time days="0000100" start="96" length="10" weeks="11" penalty="0"/>
          </class>
        </subpart>
        <subpart id="2">
          <class id="13" limit="2" parent="11">
            <room id="1" penalty="0"/>
            <room id="2" penalty="0"/>
            <time days="1000000" start="108" length="22" weeks="10" penalty="6"/>
          </class>
        </subpart>
      </config>
      <config id="2">
        <subpart id="3">
          <class id="14" limit="1" room="false">
            <time days="0010000" start="108" length="22" weeks="01" penalty="0"/>
          </class>
        </subpart>
      </config>
    </course>
  </courses>
  <distributions>
    <distribution type="MinGap(6)" penalty="2"><class id="11"/><class id="13"/></distribution>
    <distribution type="MaxDayLoad(29)" penalty="3"><class id="11"/><class id="13"/></distribution>
    <distribution type="Precedence" required="true"><class id="11"/><class id="14"/></distribution>
  </distributions>
  <students>
    <student id="1"><course id="1"/></student>
    <student id="2"><course id="1"/></student>
    <student id="3"><course id="1"/></student>
  </students>
</problem>
"""
SOLUTION = """<solution name="tiny">
  <class id="11" days="1010000" start="96" weeks="11" room="1">
    <student id="1"/><student id="2"/>
  </class>
  <class id="12" days="0000100" start="96" weeks="11"/>
  <class id="13" days="1000000" start="108" weeks="10" room="2">
    <student id="1"/><student id="2"/>
  </class>
  <class id="14" days="0010000" start="108" weeks="01"><student id="3"/></class>
</solution>
"""


def edited(text, old="", new=""):
    assert old in text
    return text.replace(old, new, 1)


def saved(folder, instance=INSTANCE, solution=SOLUTION, encoding="utf-8"):
    paths = folder / "tiny.xml", folder / "solution.xml"
    for path, text in zip(paths, (instance, solution), strict=True):
        path.write_bytes(text.encode(encoding))
    return paths


def judged(folder, status=0, **texts):
    return cli_json("check", *saved(folder, **texts), status=status)
