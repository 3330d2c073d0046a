<!-- Keeps the test framework quiet before application.properties is read. -->
<configuration>
  <include resource="org/springframework/boot/logging/logback/defaults.xml"/>
  <include resource="org/springframework/boot/logging/logback/console-appender.xml"/>
  <root level="warn">
    <appender-ref ref="CONSOLE"/>
  </root>
</configuration>
