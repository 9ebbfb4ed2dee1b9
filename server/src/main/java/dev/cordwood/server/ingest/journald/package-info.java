/** The journal's export format, as systemd-journal-upload sends it. */
@NullMarked
package dev.cordwood.server.ingest.journald;

import org.jspecify.annotations.NullMarked;
