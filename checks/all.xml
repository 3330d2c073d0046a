<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>dev.recency</groupId>
  <artifactId>recency-all</artifactId>
  <version>1.1.0</version>
  <packaging>pom</packaging>

  <description>
    Builds the library's consumers against its jar, with nothing installed. Use it through checks/run.
  </description>

  <!-- The longest come first, since two are built at a time. -->
  <modules>
    <module>..</module>
    <module>../integrations/cluster</module>
    <module>../tck</module>
    <module>../spring-boot-starter</module>
    <module>../integrations/spring-boot</module>
    <module>../benchmarks</module>
    <module>../integrations/bucket4j</module>
    <module>../integrations/consumer</module>
    <module>../integrations/hibernate</module>
    <module>../integrations/osgi</module>
    <module>../integrations/peer-files</module>
    <module>../integrations/swap</module>
    <module>../examples</module>
    <module>../stress</module>
  </modules>
</project>
