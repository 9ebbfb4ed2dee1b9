/** TLS for listeners, from PEM files that may be replaced while the server runs. */
@NullMarked
package dev.cordwood.server.tls;

import org.jspecify.annotations.NullMarked;
