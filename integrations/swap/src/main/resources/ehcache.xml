<?xml version="1.0" encoding="UTF-8"?>
<config xmlns="http://www.ehcache.org/v3" xmlns:jsr107="http://www.ehcache.org/v3/jsr107">
  <service>
    <jsr107:defaults default-template="small" enable-statistics="true">
      <jsr107:cache name="invoices" template="roomy"/>
    </jsr107:defaults>
  </service>

  <cache-template name="small">
    <heap unit="entries">5</heap>
  </cache-template>

  <cache-template name="roomy">
    <expiry>
      <ttl unit="hours">1</ttl>
    </expiry>
    <resources>
      <heap unit="entries">20</heap>
    </resources>
  </cache-template>

  <cache alias="routes" uses-template="roomy">
    <key-type>java.lang.String</key-type>
    <value-type>example.depot.Route</value-type>
  </cache>

  <cache alias="parcels" uses-template="roomy">
    <heap unit="entries">${depot.parcels}</heap>
  </cache>

  <cache alias="depots">
    <heap unit="entries">10</heap>
  </cache>

  <cache alias="quotes">
    <expiry>
      <ttl unit="millis">600</ttl>
    </expiry>
    <heap unit="entries">10</heap>
  </cache>

  <cache alias="sessions">
    <expiry>
      <tti unit="millis">600</tti>
    </expiry>
    <heap unit="entries">10</heap>
  </cache>

  <cache alias="example.depot.Van" uses-template="roomy"/>
  <cache alias="default-query-results-region" uses-template="roomy"/>
  <cache alias="default-update-timestamps-region">
    <expiry>
      <none/>
    </expiry>
    <heap unit="entries">1000</heap>
  </cache>
</config>
