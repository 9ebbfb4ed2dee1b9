/** Listens for syslog over TCP, TLS, UDP and Unix sockets. */
@NullMarked
package dev.cordwood.server.ingest.syslog;

import org.jspecify.annotations.NullMarked;
