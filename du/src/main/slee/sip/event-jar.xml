<?xml version="1.0" encoding="UTF-8"?>
<event-jar>
  <description>What a proxy can ask over SIP.</description>
  <event-definition>
    <event-type-name>org.signalbox.sip.Request</event-type-name>
    <event-type-vendor>org.signalbox</event-type-vendor>
    <event-type-version>1.0</event-type-version>
    <event-class-name>org.signalbox.ra.api.sip.SipRequestEvent</event-class-name>
  </event-definition>
</event-jar>
