<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>archive</id>
  <formats><format>tar.gz</format></formats>
  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <!-- Several of jSS7's groups could otherwise give jars of one name. -->
      <outputFileNameMapping>${artifact.groupId}.${artifact.artifactId}-${artifact.version}${dashClassifier?}.jar</outputFileNameMapping>
      <fileMode>0644</fileMode>
    </dependencySet>
  </dependencySets>
  <files>
    <file><source>../../signalbox</source><outputDirectory>bin</outputDirectory><fileMode>0755</fileMode></file>
    <file><source>../../du/target/signalbox-services.du</source><outputDirectory>lib</outputDirectory></file>
    <file><source>src/archive/signalbox.service</source><outputDirectory>share</outputDirectory></file>
    <file><source>src/archive/signalbox.bash</source><outputDirectory>share</outputDirectory></file>
  </files>
  <fileSets>
    <fileSet>
      <directory>../..</directory>
      <outputDirectory/>
      <includes>
        <include>README.md</include>
        <include>LICENSE</include>
        <include>docs/**</include>
        <include>examples/**</include>
        <include>sctp-config/**</include>
        <include>m3ua-config/**</include>
      </includes>
    </fileSet>
  </fileSets>
</assembly>
