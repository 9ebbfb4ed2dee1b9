package dev.cordwood.query.tree;

/** A field to sort by. */
public record SortKey(String field, boolean descending) {}
