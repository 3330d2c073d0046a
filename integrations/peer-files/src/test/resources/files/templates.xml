<?xml version="1.0" encoding="UTF-8"?>
<config xmlns="http://www.ehcache.org/v3" xmlns:jsr107="http://www.ehcache.org/v3/jsr107">
  <service>
    <jsr107:defaults default-template="everyday" enable-statistics="true">
      <jsr107:cache name="created-with-mapping" template="idle"/>
    </jsr107:defaults>
  </service>

  <cache-template name="everyday">
    <expiry><ttl unit="minutes">20</ttl></expiry>
    <resources><heap unit="entries">300</heap></resources>
  </cache-template>
  <cache-template name="idle">
    <expiry><tti unit="hours">2</tti></expiry>
    <jsr107:mbeans enable-statistics="false" enable-management="true"/>
  </cache-template>
  <cache-template name="plain-heap">
    <heap>11</heap>
  </cache-template>

  <cache alias="no-template"><heap>7</heap></cache>
  <cache alias="all-inherited" uses-template="everyday"/>
  <cache alias="own-heap" uses-template="everyday"><heap>40</heap></cache>
  <cache alias="own-resources" uses-template="everyday">
    <resources><heap>41</heap></resources>
  </cache>
  <cache alias="resources-under-plain-heap" uses-template="plain-heap">
    <resources><heap>42</heap></resources>
  </cache>
  <cache alias="tti-for-ttl" uses-template="everyday">
    <expiry><tti>90</tti></expiry>
  </cache>
  <cache alias="expiry-cancelled" uses-template="everyday">
    <expiry><none/></expiry>
  </cache>
  <cache alias="monitoring-inherited" uses-template="idle"><heap>5</heap></cache>
  <cache alias="monitoring-replaced" uses-template="idle">
    <heap>5</heap>
    <jsr107:mbeans enable-management="false"/>
  </cache>
  <cache alias="default-update-timestamps-region" uses-template="everyday"/>
</config>
