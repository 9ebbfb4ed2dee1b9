<!-- Logback is here for the Loki appender's test. Libraries must not start to log through it. -->
<configuration>
  <root level="OFF"/>
</configuration>
