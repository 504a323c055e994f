<?xml version="1.0" encoding="UTF-8"?>
<service-xml>
  <service>
    <service-name>ucp</service-name>
    <service-vendor>org.signalbox</service-vendor>
    <service-version>1.0</service-version>
    <root-sbb>
      <sbb-name>ucp</sbb-name>
      <sbb-vendor>org.signalbox</sbb-vendor>
      <sbb-version>1.0</sbb-version>
    </root-sbb>
    <default-priority>25</default-priority>
  </service>
</service-xml>
