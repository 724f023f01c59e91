<?xml version="1.0"?>
<!-- Written for these tests: only the elements that the reader uses. -->
<iwxxm:VolcanicAshAdvisory xmlns:iwxxm="urn:test:iwxxm" xmlns:gml="urn:test:gml" permissibleUsage="OPERATIONAL">
  <iwxxm:issueTime><gml:timePosition>2026-06-20T01:00:00Z</gml:timePosition></iwxxm:issueTime>
  <iwxxm:volcano><name>EXAMPLE PEAK 240001</name><gml:pos>-17 179.5</gml:pos></iwxxm:volcano>
  <iwxxm:summitElevation uom="m">1200</iwxxm:summitElevation>
  <iwxxm:observation>
    <gml:timePosition>2026-06-20T00:30:00Z</gml:timePosition>
    <iwxxm:ashCloud>
      <upperLimit uom="FL">250</upperLimit>
      <lowerLimit>GND</lowerLimit>
      <gml:posList>-16.5 179.5 -16.5 -179 -17.5 -179 -17.5 179.5</gml:posList>
      <iwxxm:directionOfMotion uom="deg">90</iwxxm:directionOfMotion>
      <iwxxm:speedOfMotion uom="[kn_i]">20</iwxxm:speedOfMotion>
    </iwxxm:ashCloud>
  </iwxxm:observation>
</iwxxm:VolcanicAshAdvisory>
