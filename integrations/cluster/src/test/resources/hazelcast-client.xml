<?xml version="1.0" encoding="UTF-8"?>
<!-- Under Hazelcast's default name, so that even a client started by mistake stays on loopback. -->
<hazelcast-client xmlns="http://www.hazelcast.com/schema/client-config">
  <cluster-name>recency</cluster-name>
  <properties>
    <property name="hazelcast.phone.home.enabled">false</property>
    <property name="hazelcast.socket.bind.any">false</property>
    <property name="hazelcast.discovery.enabled">false</property>
  </properties>
  <network>
    <cluster-members>
      <address>127.0.0.1:${engine.port}</address>
    </cluster-members>
    <auto-detection enabled="false"/>
    <hazelcast-cloud enabled="false"/>
  </network>
</hazelcast-client>
