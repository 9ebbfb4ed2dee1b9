package dev.cordwood.server.rules.send;

import dev.cordwood.server.rules.state.Alert;

/** An alert that has fired, and the interval of its rule in nanoseconds. */
public record Notice(Alert alert, long interval) {}
