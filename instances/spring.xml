<?xml version="1.0" encoding="UTF-8"?>
<problem name="spring" nrDays="7" nrWeeks="8" slotsPerDay="288">
  <optimization time="2" room="1" distribution="4" student="3"/>
  <rooms>
    <room id="1" capacity="40"/>
    <room id="2" capacity="30">
      <unavailable days="0000100" start="156" length="60" weeks="11111111"/>
    </room>
    <room id="3" capacity="12"/>
    <room id="4" capacity="12">
      <travel room="1" value="4"/>
      <travel room="2" value="4"/>
    </room>
  </rooms>
  <courses>
    <course id="1">
      <config id="1">
        <subpart id="1">
          <class id="1" limit="14">
            <room id="1" penalty="0"/>
            <room id="2" penalty="2"/>
            <time days="1010100" start="102" length="10" weeks="11111111" penalty="2"/>
            <time days="1010100" start="138" length="10" weeks="11111111" penalty="0"/>
            <time days="1010100" start="162" length="10" weeks="11111111" penalty="0"/>
            <time days="0101000" start="102" length="15" weeks="11111111" penalty="2"/>
          </class>
          <class id="2" limit="14">
            <room id="1" penalty="0"/>
            <room id="2" penalty="2"/>
            <time days="1010100" start="102" length="10" weeks="11111111" penalty="2"/>
            <time days="1010100" start="114" length="10" weeks="11111111" penalty="0"/>
            <time days="0101000" start="120" length="15" weeks="11111111" penalty="0"/>
            <time days="0101000" start="138" length="15" weeks="11111111" penalty="0"/>
          </class>
        </subpart>
        <subpart id="2">
          <class id="3" limit="7" parent="1">
            <room id="3" penalty="0"/>
            <room id="4" penalty="2"/>
            <time days="1000000" start="102" length="22" weeks="11111111" penalty="2"/>
            <time days="1000000" start="162" length="22" weeks="11111111" penalty="0"/>
            <time days="0010000" start="126" length="22" weeks="11111111" penalty="0"/>
            <time days="0001000" start="102" length="22" weeks="11111111" penalty="2"/>
          </class>
          <class id="4" limit="7" parent="1">
            <room id="3" penalty="0"/>
            <room id="4" penalty="2"/>
            <time days="1000000" start="126" length="22" weeks="11111111" penalty="0"/>
            <time days="0100000" start="186" length="22" weeks="11111111" penalty="3"/>
            <time days="0010000" start="186" length="22" weeks="11111111" penalty="3"/>
            <time days="0000100" start="102" length="22" weeks="11111111" penalty="3"/>
          </class>
          <class id="5" limit="7" parent="2">
            <room id="3" penalty="0"/>
            <room id="4" penalty="2"/>
            <time days="1000000" start="186" length="22" weeks="11111111" penalty="3"/>
            <time days="0100000" start="126" length="22" weeks="11111111" penalty="0"/>
            <time days="0010000" start="102" length="22" weeks="11111111" penalty="2"/>
            <time days="0000100" start="186" length="22" weeks="11111111" penalty="4"/>
          </class>
          <class id="6" limit="7" parent="2">
            <room id="3" penalty="0"/>
            <room id="4" penalty="2"/>
            <time days="1000000" start="102" length="22" weeks="11111111" penalty="2"/>
            <time days="0100000" start="162" length="22" weeks="11111111" penalty="0"/>
            <time days="0010000" start="102" length="22" weeks="11111111" penalty="2"/>
            <time days="0000100" start="126" length="22" weeks="11111111" penalty="1"/>
          </class>
        </subpart>
      </config>
    </course>
    <course id="2">
      <config id="2">
        <subpart id="3">
          <class id="7" limit="16">
            <room id="1" penalty="0"/>
            <room id="2" penalty="2"/>
            <time days="1010100" start="162" length="10" weeks="11111111" penalty="0"/>
            <time days="0101000" start="102" length="15" weeks="11111111" penalty="2"/>
            <time days="0101000" start="120" length="15" weeks="11111111" penalty="0"/>
            <time days="0101000" start="162" length="15" weeks="11111111" penalty="0"/>
          </class>
        </subpart>
        <subpart id="4">
          <class id="8" limit="8">
            <room id="3" penalty="0"/>
            <room id="2" penalty="2"/>
            <time days="0010000" start="162" length="22" weeks="11111111" penalty="0"/>
            <time days="0001000" start="102" length="22" weeks="11111111" penalty="2"/>
            <time days="0000100" start="102" length="22" weeks="11111111" penalty="3"/>
            <time days="0000100" start="186" length="22" weeks="11111111" penalty="4"/>
          </class>
          <class id="9" limit="8">
            <room id="2" penalty="0"/>
            <room id="4" penalty="2"/>
            <time days="1000000" start="162" length="22" weeks="11111111" penalty="0"/>
            <time days="0100000" start="186" length="22" weeks="11111111" penalty="3"/>
            <time days="0010000" start="102" length="22" weeks="11111111" penalty="2"/>
            <time days="0001000" start="186" length="22" weeks="11111111" penalty="3"/>
          </class>
        </subpart>
      </config>
      <config id="3">
        <subpart id="5">
          <class id="10" limit="8" room="false">
            <time days="1000000" start="102" length="22" weeks="11111111" penalty="2"/>
            <time days="0010000" start="126" length="22" weeks="11111111" penalty="0"/>
            <time days="0000100" start="126" length="22" weeks="11111111" penalty="1"/>
            <time days="0000100" start="162" length="22" weeks="11111111" penalty="1"/>
          </class>
        </subpart>
      </config>
    </course>
    <course id="3">
      <config id="4">
        <subpart id="6">
          <class id="11" limit="28">
            <room id="2" penalty="0"/>
            <room id="1" penalty="2"/>
            <time days="1010100" start="126" length="10" weeks="11111111" penalty="0"/>
            <time days="1010100" start="162" length="10" weeks="11111111" penalty="0"/>
            <time days="0101000" start="120" length="15" weeks="11111111" penalty="0"/>
            <time days="0101000" start="162" length="15" weeks="11111111" penalty="0"/>
          </class>
        </subpart>
        <subpart id="7">
          <class id="12" limit="12">
            <room id="3" penalty="0"/>
            <room id="4" penalty="2"/>
            <time days="0100000" start="126" length="22" weeks="11111111" penalty="0"/>
            <time days="0100000" start="186" length="22" weeks="11111111" penalty="3"/>
            <time days="0010000" start="102" length="22" weeks="11111111" penalty="2"/>
            <time days="0010000" start="126" length="22" weeks="11111111" penalty="0"/>
          </class>
          <class id="13" limit="12">
            <room id="2" penalty="0"/>
            <room id="4" penalty="2"/>
            <time days="1000000" start="126" length="22" weeks="11111111" penalty="0"/>
            <time days="0010000" start="102" length="22" weeks="11111111" penalty="2"/>
            <time days="0001000" start="162" length="22" weeks="11111111" penalty="0"/>
            <time days="0000100" start="102" length="22" weeks="11111111" penalty="3"/>
          </class>
        </subpart>
      </config>
    </course>
    <course id="4">
      <config id="5">
        <subpart id="8">
          <class id="14" limit="28">
            <room id="2" penalty="0"/>
            <room id="1" penalty="2"/>
            <time days="1010100" start="102" length="10" weeks="11111111" penalty="2"/>
            <time days="1010100" start="126" length="10" weeks="11111111" penalty="0"/>
            <time days="1010100" start="138" length="10" weeks="11111111" penalty="0"/>
            <time days="0101000" start="138" length="15" weeks="11111111" penalty="0"/>
          </class>
        </subpart>
        <subpart id="9">
          <class id="15" limit="12">
            <room id="2" penalty="0"/>
            <room id="3" penalty="2"/>
            <time days="0100000" start="126" length="22" weeks="11111111" penalty="0"/>
            <time days="0010000" start="102" length="22" weeks="11111111" penalty="2"/>
            <time days="0010000" start="186" length="22" weeks="11111111" penalty="3"/>
            <time days="0001000" start="126" length="22" weeks="11111111" penalty="0"/>
          </class>
          <class id="16" limit="12">
            <room id="4" penalty="0"/>
            <room id="3" penalty="2"/>
            <time days="1000000" start="186" length="22" weeks="11111111" penalty="3"/>
            <time days="0100000" start="162" length="22" weeks="11111111" penalty="0"/>
            <time days="0010000" start="162" length="22" weeks="11111111" penalty="0"/>
            <time days="0000100" start="126" length="22" weeks="11111111" penalty="1"/>
          </class>
        </subpart>
      </config>
    </course>
    <course id="5">
      <config id="6">
        <subpart id="10">
          <class id="17" limit="28">
            <room id="1" penalty="0"/>
            <room id="2" penalty="2"/>
            <time days="1010100" start="102" length="10" weeks="11111111" penalty="2"/>
            <time days="1010100" start="126" length="10" weeks="11111111" penalty="0"/>
            <time days="1010100" start="138" length="10" weeks="11111111" penalty="0"/>
            <time days="1010100" start="162" length="10" weeks="11111111" penalty="0"/>
          </class>
        </subpart>
      </config>
    </course>
    <course id="6">
      <config id="7">
        <subpart id="11">
          <class id="18" limit="28">
            <room id="1" penalty="0"/>
            <room id="2" penalty="2"/>
            <time days="1010100" start="102" length="10" weeks="11110000" penalty="2"/>
            <time days="1010100" start="126" length="10" weeks="11110000" penalty="0"/>
            <time days="0101000" start="138" length="15" weeks="11110000" penalty="0"/>
            <time days="0101000" start="162" length="15" weeks="11110000" penalty="0"/>
          </class>
        </subpart>
      </config>
    </course>
    <course id="7">
      <config id="8">
        <subpart id="12">
          <class id="19" limit="28">
            <room id="1" penalty="0"/>
            <room id="2" penalty="2"/>
            <time days="1010100" start="102" length="10" weeks="00001111" penalty="2"/>
            <time days="1010100" start="126" length="10" weeks="00001111" penalty="0"/>
            <time days="0101000" start="102" length="15" weeks="00001111" penalty="2"/>
            <time days="0101000" start="120" length="15" weeks="00001111" penalty="0"/>
          </class>
        </subpart>
      </config>
    </course>
    <course id="8">
      <config id="9">
        <subpart id="13">
          <class id="20" limit="28">
            <room id="2" penalty="0"/>
            <room id="1" penalty="2"/>
            <time days="1010100" start="114" length="10" weeks="11111111" penalty="0"/>
            <time days="1010100" start="126" length="10" weeks="11111111" penalty="0"/>
            <time days="1010100" start="162" length="10" weeks="11111111" penalty="0"/>
            <time days="0101000" start="120" length="15" weeks="11111111" penalty="0"/>
          </class>
        </subpart>
      </config>
    </course>
  </courses>
  <distributions>
    <distribution type="DifferentTime" penalty="1"><class id="1"/><class id="2"/></distribution>
    <distribution type="NotOverlap" required="true"><class id="3"/><class id="4"/><class id="5"/><class id="6"/></distribution>
    <distribution type="Precedence" penalty="2"><class id="7"/><class id="8"/></distribution>
    <distribution type="SameRoom" penalty="1"><class id="8"/><class id="9"/></distribution>
    <distribution type="Precedence" penalty="2"><class id="11"/><class id="12"/></distribution>
    <distribution type="SameRoom" penalty="1"><class id="12"/><class id="13"/></distribution>
    <distribution type="Precedence" penalty="2"><class id="14"/><class id="15"/></distribution>
    <distribution type="SameRoom" penalty="1"><class id="15"/><class id="16"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="1"/><class id="11"/><class id="18"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="7"/><class id="14"/><class id="19"/></distribution>
    <distribution type="SameAttendees" required="true"><class id="17"/><class id="20"/><class id="12"/><class id="13"/></distribution>
    <distribution type="SameDays" penalty="2"><class id="18"/><class id="19"/></distribution>
    <distribution type="MinGap(6)" penalty="1"><class id="7"/><class id="14"/></distribution>
    <distribution type="MaxDays(3)" penalty="2"><class id="17"/><class id="20"/><class id="12"/><class id="13"/></distribution>
    <distribution type="MaxBlock(24,6)" penalty="4"><class id="1"/><class id="11"/><class id="18"/></distribution>
  </distributions>
  <students>
    <student id="1"><course id="2"/><course id="3"/><course id="4"/><course id="8"/></student>
    <student id="2"><course id="2"/><course id="4"/><course id="5"/><course id="8"/></student>
    <student id="3"><course id="1"/><course id="3"/><course id="5"/><course id="6"/></student>
    <student id="4"><course id="1"/><course id="2"/><course id="3"/><course id="4"/></student>
    <student id="5"><course id="1"/><course id="3"/><course id="5"/><course id="6"/></student>
    <student id="6"><course id="2"/><course id="4"/><course id="7"/><course id="8"/></student>
    <student id="7"><course id="1"/><course id="2"/><course id="6"/><course id="7"/></student>
    <student id="8"><course id="2"/><course id="3"/><course id="5"/><course id="6"/></student>
    <student id="9"><course id="1"/><course id="4"/><course id="5"/><course id="7"/></student>
    <student id="10"><course id="1"/><course id="3"/><course id="4"/><course id="6"/></student>
    <student id="11"><course id="2"/><course id="4"/><course id="5"/><course id="7"/></student>
    <student id="12"><course id="2"/><course id="4"/><course id="7"/><course id="8"/></student>
    <student id="13"><course id="1"/><course id="2"/><course id="4"/><course id="7"/></student>
    <student id="14"><course id="2"/><course id="4"/><course id="7"/><course id="8"/></student>
    <student id="15"><course id="1"/><course id="2"/><course id="4"/><course id="8"/></student>
    <student id="16"><course id="1"/><course id="2"/><course id="3"/><course id="7"/></student>
    <student id="17"><course id="2"/><course id="4"/><course id="7"/><course id="8"/></student>
    <student id="18"><course id="1"/><course id="2"/><course id="3"/><course id="5"/></student>
    <student id="19"><course id="1"/><course id="5"/><course id="6"/><course id="7"/></student>
    <student id="20"><course id="1"/><course id="6"/><course id="7"/><course id="8"/></student>
    <student id="21"><course id="1"/><course id="4"/><course id="7"/><course id="8"/></student>
    <student id="22"><course id="2"/><course id="4"/><course id="5"/><course id="7"/></student>
    <student id="23"><course id="3"/><course id="4"/><course id="6"/><course id="8"/></student>
    <student id="24"><course id="4"/><course id="5"/><course id="6"/><course id="7"/></student>
    <student id="25"><course id="3"/><course id="4"/><course id="6"/><course id="7"/></student>
    <student id="26"><course id="1"/><course id="4"/><course id="6"/><course id="7"/></student>
    <student id="27"><course id="2"/><course id="5"/><course id="6"/><course id="7"/></student>
    <student id="28"><course id="1"/><course id="2"/><course id="4"/><course id="5"/></student>
    <student id="29"><course id="1"/><course id="2"/><course id="5"/><course id="6"/></student>
    <student id="30"><course id="4"/><course id="5"/><course id="6"/><course id="8"/></student>
    <student id="31"><course id="1"/><course id="2"/><course id="7"/><course id="8"/></student>
    <student id="32"><course id="1"/><course id="3"/><course id="5"/><course id="8"/></student>
    <student id="33"><course id="2"/><course id="4"/><course id="7"/><course id="8"/></student>
    <student id="34"><course id="1"/><course id="2"/><course id="5"/><course id="7"/></student>
    <student id="35"><course id="4"/><course id="5"/><course id="6"/><course id="7"/></student>
    <student id="36"><course id="1"/><course id="6"/><course id="7"/><course id="8"/></student>
  </students>
</problem>
