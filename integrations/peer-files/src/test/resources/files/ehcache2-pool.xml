<ehcache name="pooled" maxBytesLocalHeap="8m">
  <cache name="quarter" maxBytesLocalHeap="25%"/>
  <cache name="sized" maxBytesLocalHeap="512K" timeToLiveSeconds="60"/>
</ehcache>
