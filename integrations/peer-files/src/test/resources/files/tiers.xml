<config xmlns="http://www.ehcache.org/v3">
  <persistence directory="target/ehcache3"/>
  <cache alias="heap-in-bytes">
    <heap unit="kB">512</heap>
  </cache>
  <cache alias="off-heap-only">
    <key-type>java.lang.String</key-type>
    <value-type>java.util.Date</value-type>
    <resources><offheap unit="MB">2</offheap></resources>
  </cache>
  <cache alias="three-tiers">
    <key-type>java.lang.String</key-type>
    <value-type>java.util.Date</value-type>
    <expiry><ttl unit="minutes">+5</ttl></expiry>
    <resources>
      <heap unit="entries">10</heap>
      <offheap unit="MB">1</offheap>
      <disk unit="MB" persistent="true">3</disk>
    </resources>
  </cache>
</config>
