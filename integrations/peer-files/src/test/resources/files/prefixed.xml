<eh:config xmlns:eh="http://www.ehcache.org/v3">
  <eh:default-copiers>
    <eh:copier type="java.util.Date">org.ehcache.impl.copy.SerializingCopier</eh:copier>
  </eh:default-copiers>

  <eh:cache alias="shop.Order$Line##NaturalId">
    <eh:key-type>java.lang.Long</eh:key-type>
    <eh:value-type>byte[]</eh:value-type>
    <eh:expiry><eh:ttl unit="millis">1500</eh:ttl></eh:expiry>
    <eh:heap>${peers.size}</eh:heap>
  </eh:cache>
  <eh:cache alias="größe">
    <eh:key-type>java.util.Map.Entry</eh:key-type>
    <eh:expiry><eh:tti unit="days">${peers.size}</eh:tti></eh:expiry>
    <eh:heap>1</eh:heap>
  </eh:cache>
  <eh:cache alias="copied">
    <eh:value-type copier="org.ehcache.impl.copy.SerializingCopier">java.util.ArrayList</eh:value-type>
    <eh:heap>3</eh:heap>
  </eh:cache>
  <eh:cache alias="copied-by-type">
    <eh:value-type>java.util.Date</eh:value-type>
    <eh:heap>3</eh:heap>
  </eh:cache>
  <eh:cache alias="tiered">
    <eh:key-type>java.lang.String</eh:key-type>
    <eh:value-type>java.lang.String</eh:value-type>
    <eh:expiry><eh:ttl unit="micros">2500000</eh:ttl></eh:expiry>
    <eh:resources>
      <eh:heap unit="entries">64</eh:heap>
      <eh:offheap unit="MB">1</eh:offheap>
    </eh:resources>
  </eh:cache>
</eh:config>
