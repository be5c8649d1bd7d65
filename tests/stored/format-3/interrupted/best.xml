<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE solution PUBLIC "-//ITC 2019//DTD Problem Format/EN" "http://www.itc2019.org/competition-format.dtd">
<solution name="spring" runtime="0.46" cores="1" technique="evott" author="" institution="" country="">
  <class id="1" days="1010100" start="138" weeks="11111111" room="1">
    <student id="3"/>
    <student id="4"/>
    <student id="5"/>
    <student id="7"/>
    <student id="10"/>
    <student id="13"/>
    <student id="16"/>
    <student id="18"/>
    <student id="19"/>
    <student id="21"/>
    <student id="26"/>
    <student id="29"/>
    <student id="32"/>
    <student id="34"/>
  </class>
  <class id="2" days="0101000" start="120" weeks="11111111" room="1">
    <student id="9"/>
    <student id="15"/>
    <student id="20"/>
    <student id="28"/>
    <student id="31"/>
    <student id="36"/>
  </class>
  <class id="3" days="1000000" start="162" weeks="11111111" room="3">
    <student id="3"/>
    <student id="4"/>
    <student id="7"/>
    <student id="13"/>
    <student id="21"/>
    <student id="29"/>
    <student id="32"/>
  </class>
  <class id="4" days="0010000" start="186" weeks="11111111" room="3">
    <student id="5"/>
    <student id="10"/>
    <student id="16"/>
    <student id="18"/>
    <student id="19"/>
    <student id="26"/>
    <student id="34"/>
  </class>
  <class id="5" days="1000000" start="186" weeks="11111111" room="3">
    <student id="20"/>
    <student id="28"/>
    <student id="31"/>
  </class>
  <class id="6" days="0100000" start="162" weeks="11111111" room="3">
    <student id="9"/>
    <student id="15"/>
    <student id="36"/>
  </class>
  <class id="7" days="0101000" start="162" weeks="11111111" room="1">
    <student id="2"/>
    <student id="6"/>
    <student id="7"/>
    <student id="8"/>
    <student id="11"/>
    <student id="12"/>
    <student id="13"/>
    <student id="14"/>
    <student id="17"/>
    <student id="18"/>
    <student id="29"/>
    <student id="31"/>
    <student id="34"/>
  </class>
  <class id="8" days="0010000" start="162" weeks="11111111" room="2">
    <student id="7"/>
    <student id="8"/>
    <student id="11"/>
    <student id="13"/>
    <student id="29"/>
  </class>
  <class id="9" days="1000000" start="162" weeks="11111111" room="2">
    <student id="2"/>
    <student id="6"/>
    <student id="12"/>
    <student id="14"/>
    <student id="17"/>
    <student id="18"/>
    <student id="31"/>
    <student id="34"/>
  </class>
  <class id="10" days="0000100" start="162" weeks="11111111">
    <student id="1"/>
    <student id="4"/>
    <student id="15"/>
    <student id="16"/>
    <student id="22"/>
    <student id="27"/>
    <student id="28"/>
    <student id="33"/>
  </class>
  <class id="11" days="0101000" start="120" weeks="11111111" room="2">
    <student id="1"/>
    <student id="3"/>
    <student id="4"/>
    <student id="5"/>
    <student id="8"/>
    <student id="10"/>
    <student id="16"/>
    <student id="18"/>
    <student id="23"/>
    <student id="25"/>
    <student id="32"/>
  </class>
  <class id="12" days="0100000" start="186" weeks="11111111" room="3">
    <student id="3"/>
    <student id="4"/>
    <student id="5"/>
    <student id="8"/>
    <student id="10"/>
    <student id="16"/>
    <student id="18"/>
    <student id="23"/>
    <student id="25"/>
    <student id="32"/>
  </class>
  <class id="13" days="1000000" start="126" weeks="11111111" room="2">
    <student id="1"/>
  </class>
  <class id="14" days="0101000" start="138" weeks="11111111" room="2">
    <student id="1"/>
    <student id="2"/>
    <student id="4"/>
    <student id="6"/>
    <student id="9"/>
    <student id="10"/>
    <student id="11"/>
    <student id="12"/>
    <student id="13"/>
    <student id="14"/>
    <student id="15"/>
    <student id="17"/>
    <student id="21"/>
    <student id="22"/>
    <student id="23"/>
    <student id="24"/>
    <student id="25"/>
    <student id="26"/>
    <student id="28"/>
    <student id="30"/>
    <student id="33"/>
    <student id="35"/>
  </class>
  <class id="15" days="0010000" start="186" weeks="11111111" room="2">
    <student id="1"/>
    <student id="4"/>
    <student id="11"/>
    <student id="13"/>
    <student id="14"/>
    <student id="15"/>
    <student id="17"/>
    <student id="22"/>
    <student id="25"/>
    <student id="28"/>
    <student id="35"/>
  </class>
  <class id="16" days="0010000" start="162" weeks="11111111" room="4">
    <student id="2"/>
    <student id="6"/>
    <student id="9"/>
    <student id="10"/>
    <student id="12"/>
    <student id="21"/>
    <student id="23"/>
    <student id="24"/>
    <student id="26"/>
    <student id="30"/>
    <student id="33"/>
  </class>
  <class id="17" days="1010100" start="102" weeks="11111111" room="1">
    <student id="2"/>
    <student id="3"/>
    <student id="5"/>
    <student id="8"/>
    <student id="9"/>
    <student id="11"/>
    <student id="18"/>
    <student id="19"/>
    <student id="22"/>
    <student id="24"/>
    <student id="27"/>
    <student id="28"/>
    <student id="29"/>
    <student id="30"/>
    <student id="32"/>
    <student id="34"/>
    <student id="35"/>
  </class>
  <class id="18" days="1010100" start="126" weeks="11110000" room="1">
    <student id="3"/>
    <student id="5"/>
    <student id="7"/>
    <student id="8"/>
    <student id="10"/>
    <student id="19"/>
    <student id="20"/>
    <student id="23"/>
    <student id="24"/>
    <student id="25"/>
    <student id="26"/>
    <student id="27"/>
    <student id="29"/>
    <student id="30"/>
    <student id="35"/>
    <student id="36"/>
  </class>
  <class id="19" days="1010100" start="126" weeks="00001111" room="1">
    <student id="6"/>
    <student id="7"/>
    <student id="9"/>
    <student id="11"/>
    <student id="12"/>
    <student id="13"/>
    <student id="14"/>
    <student id="16"/>
    <student id="17"/>
    <student id="19"/>
    <student id="20"/>
    <student id="21"/>
    <student id="22"/>
    <student id="24"/>
    <student id="25"/>
    <student id="26"/>
    <student id="27"/>
    <student id="31"/>
    <student id="33"/>
    <student id="34"/>
    <student id="35"/>
    <student id="36"/>
  </class>
  <class id="20" days="1010100" start="114" weeks="11111111" room="2">
    <student id="1"/>
    <student id="2"/>
    <student id="6"/>
    <student id="12"/>
    <student id="14"/>
    <student id="15"/>
    <student id="17"/>
    <student id="20"/>
    <student id="21"/>
    <student id="23"/>
    <student id="30"/>
    <student id="31"/>
    <student id="32"/>
    <student id="33"/>
    <student id="36"/>
  </class>
</solution>
