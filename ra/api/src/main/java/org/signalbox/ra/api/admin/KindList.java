package org.signalbox.ra.api.admin;

import java.util.List;

/** The kinds that this node serves. Their fields are in the OpenAPI document. */
public record KindList(List<Item> items) {

    /** A kind, and the columns of its table. */
    public record Item(String name, List<String> columns) {}
}
