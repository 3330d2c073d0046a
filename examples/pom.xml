<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.recency</groupId>
    <artifactId>recency-checks</artifactId>
    <version>1.1.0</version>
    <relativePath>../checks</relativePath>
  </parent>
  <artifactId>recency-examples</artifactId>
  <description>The code that the README and the manual show.</description>

  <dependencies>
    <dependency>
      <groupId>dev.recency</groupId>
      <artifactId>recency</artifactId>
      <version>${recency.version}</version>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <version>5.14.5</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
