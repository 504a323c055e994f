package org.signalbox.ra.api.http;

/** Who made a request: the name and role of its token. */
public record Caller(String name, Role role) {}
