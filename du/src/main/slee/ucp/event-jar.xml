<?xml version="1.0" encoding="UTF-8"?>
<event-jar>
  <description>What an application can ask over UCP.</description>
  <event-definition>
    <event-type-name>org.signalbox.ucp.Submit</event-type-name>
    <event-type-vendor>org.signalbox</event-type-vendor>
    <event-type-version>1.0</event-type-version>
    <event-class-name>org.signalbox.ra.api.ucp.UcpSubmitEvent</event-class-name>
  </event-definition>
</event-jar>
