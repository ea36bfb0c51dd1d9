<elements>
  <network name="cabin" overhead="25" transmission-capacity="8000000"/>
  <station name="a"/><station name="b"/><station name="c"/>
  <switch name="s" tech-latency="7" service-policy="STATIC_PRIORITY"/>
  <link from="a" to="s"/><link from="b" to="s"/><link from="s" to="c"/>
  <flow name="door" source="a" period="2" deadline="0.5" max-payload="75" priority="High"><target name="c"/></flow>
  <flow name="light" source="b" period="4" deadline="0.6" max-payload="175"><target name="c"/></flow>
</elements>
