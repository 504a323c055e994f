package org.signalbox.ra.api.admin;

import java.util.List;

/** The kinds that this node serves. Their fields are in the OpenAPI document. */
public record KindList(List<Item> items) {

    /** A kind, the columns of its table, and those whose values, joined with dashes, are an entry's key. */
    public record Item(String name, List<String> columns, List<String> key) {}
}
