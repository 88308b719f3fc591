<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.outcry</groupId>
    <artifactId>outcry</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>outcry-book</artifactId>
  <description>One instrument's order book and matching rules, usable alone as a library.</description>

  <properties>
    <outcry.skipDocs>false</outcry.skipDocs>
    <!-- For the memory tests: this collector counts live bytes, where G1 counts whole regions. -->
    <argLine>-XX:+UseSerialGC -XX:MarkSweepDeadRatio=0</argLine>
  </properties>
</project>
