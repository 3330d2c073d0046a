<?xml version="1.0" encoding="UTF-8"?>
<ehcache xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="ehcache.xsd"
         name="shop" updateCheck="false" monitoring="autodetect" dynamicConfig="true">
  <diskStore path="target/ehcache2"/>
  <defaultCache maxElementsInMemory="40" eternal="false" timeToIdleSeconds="30" timeToLiveSeconds="90"
                overflowToDisk="false" memoryStoreEvictionPolicy="LRU"/>
  <cache name="inherits-nothing" maxEntriesLocalHeap="5"/>
  <cache name="no-limit" maxEntriesLocalHeap="0" timeToLiveSeconds="0" timeToIdleSeconds="0"/>
  <cache name="eternal" maxElementsInMemory="${peers.size}" eternal="true" timeToLiveSeconds="5"/>
  <cache name="idle" maxEntriesLocalHeap="0x10" timeToIdleSeconds="+20" eternal="FALSE"/>
  <cache name="copied" maxEntriesLocalHeap="5" copyOnRead="true" copyOnWrite="true"/>
  <cache name="swapped" maxEntriesLocalHeap="5" maxEntriesLocalDisk="70" timeToLiveSeconds="60">
    <persistence strategy="localTempSwap"/>
  </cache>
  <cache name="persistent" maxElementsInMemory="5" maxElementsOnDisk="80" overflowToDisk="true" diskPersistent="true"/>
  <cache name="disk-in-bytes" maxEntriesLocalHeap="5" maxBytesLocalDisk="2M" overflowToDisk="true"/>
  <cache name="unused-disk" maxEntriesLocalHeap="5" maxEntriesLocalDisk="70">
    <persistence strategy="none"/>
  </cache>
</ehcache>
