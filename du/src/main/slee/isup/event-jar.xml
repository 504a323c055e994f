<?xml version="1.0" encoding="UTF-8"?>
<event-jar>
  <description>A call that the node has released.</description>
  <event-definition>
    <event-type-name>org.signalbox.isup.Call</event-type-name>
    <event-type-vendor>org.signalbox</event-type-vendor>
    <event-type-version>1.0</event-type-version>
    <event-class-name>org.signalbox.ra.api.isup.CallEvent</event-class-name>
  </event-definition>
</event-jar>
