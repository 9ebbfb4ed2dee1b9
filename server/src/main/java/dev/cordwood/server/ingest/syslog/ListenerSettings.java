package dev.cordwood.server.ingest.syslog;

import dev.cordwood.server.ingest.sink.RowMapping;
import java.time.Clock;

/**
 * How one listener treats its messages.
 *
 * @param compression empty for none
 * @param clock has the zone of times that name none
 */
record ListenerSettings(
    String transport,
    String address,
    RowMapping mapping,
    String compression,
    boolean usesLocalTime,
    boolean addsRemoteAddress,
    Clock clock) {}
