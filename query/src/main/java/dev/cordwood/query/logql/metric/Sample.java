package dev.cordwood.query.logql.metric;

/** A series' value at one time. */
public record Sample(Labels labels, double value) {}
