/** Reads syslog messages, for ingestion and for the unpack_syslog pipe. */
@NullMarked
package dev.cordwood.query.syslog;

import org.jspecify.annotations.NullMarked;
