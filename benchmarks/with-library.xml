<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>dev.recency</groupId>
  <artifactId>recency-benchmarks-with-library</artifactId>
  <version>1.0.0</version>
  <packaging>pom</packaging>

  <description>Builds the benchmarks against the working tree, with nothing installed.</description>

  <modules>
    <module>../pom.xml</module>
    <module>../spring-boot-starter/pom.xml</module>
    <module>pom.xml</module>
  </modules>
</project>
