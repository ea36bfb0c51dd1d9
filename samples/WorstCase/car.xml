<?xml version="1.0" encoding="UTF-8"?>
<!-- A made-up car with three zones on a ring of switches. Times are milliseconds, and sizes bytes. -->
<elements>
  <network name="car" overhead="66" transmission-capacity="100Mbps"/>

  <switch name="front" tech-latency="3" service-policy="STATIC_PRIORITY"/>
  <switch name="cabin" tech-latency="3" service-policy="STATIC_PRIORITY"/>
  <switch name="rear" tech-latency="3" service-policy="STATIC_PRIORITY"/>
  <link from="front" to="cabin"/>
  <link from="cabin" to="rear"/>
  <link from="front" to="rear"/>

  <station name="camera"/>
  <station name="radar"/>
  <station name="lidar"/>
  <station name="pedal"/>
  <link from="camera" to="front"/>
  <link from="radar" to="front"/>
  <link from="lidar" to="front"/>
  <link from="pedal" to="front"/>

  <station name="computer"/>
  <station name="display"/>
  <link from="computer" to="cabin"/>
  <link from="display" to="cabin"/>

  <station name="axle"/>
  <station name="parking"/>
  <station name="recorder"/>
  <link from="axle" to="rear"/>
  <link from="parking" to="rear"/>
  <link from="recorder" to="rear"/>

  <flow name="brake" source="pedal" period="5" deadline="0.3" max-payload="64">
    <target name="axle"/>
    <target name="computer"/>
  </flow>
  <flow name="traction" source="axle" period="5" deadline="0.5" max-payload="128">
    <target name="computer"/>
  </flow>
  <flow name="objects" source="radar" period="2" deadline="0.8" max-payload="1200">
    <target name="computer"/>
    <target name="recorder"/>
  </flow>
  <flow name="points" source="lidar" period="0.5" deadline="1" max-payload="1400">
    <target name="computer"/>
    <target name="recorder"/>
  </flow>
  <flow name="video" source="camera" period="0.4" deadline="1" max-payload="1400">
    <target name="computer"/>
    <target name="recorder"/>
  </flow>
  <flow name="reversing" source="parking" period="0.5" deadline="1" max-payload="1400">
    <target name="display"/>
    <target name="computer"/>
  </flow>
</elements>
