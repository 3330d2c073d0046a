<?xml version="1.0" encoding="UTF-8"?>
<!-- Under Hazelcast's default name, so that even a member started by mistake stays on loopback. -->
<hazelcast xmlns="http://www.hazelcast.com/schema/config">
  <cluster-name>recency</cluster-name>
  <properties>
    <property name="hazelcast.phone.home.enabled">false</property>
    <property name="hazelcast.socket.bind.any">false</property>
    <property name="hazelcast.discovery.enabled">false</property>
    <property name="hazelcast.wait.seconds.before.join">0</property>
  </properties>
  <network>
    <port auto-increment="false">${engine.port}</port>
    <reuse-address>true</reuse-address>
    <interfaces enabled="true">
      <interface>127.0.0.1</interface>
    </interfaces>
    <join>
      <auto-detection enabled="false"/>
      <multicast enabled="false"/>
      <tcp-ip enabled="true">
        <member>127.0.0.1:${engine.port}</member>
      </tcp-ip>
      <aws enabled="false"/>
      <gcp enabled="false"/>
      <azure enabled="false"/>
      <kubernetes enabled="false"/>
      <eureka enabled="false"/>
    </join>
  </network>
  <!-- A cache that is not named here would hold 10,000 entries. -->
  <cache name="recency.*">
    <eviction size="1000000" max-size-policy="ENTRY_COUNT" eviction-policy="LRU"/>
  </cache>
</hazelcast>
