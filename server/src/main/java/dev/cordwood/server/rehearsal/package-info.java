/** A short run of a server, from which Java learns which classes to load and which code is hot. */
@NullMarked
package dev.cordwood.server.rehearsal;

import org.jspecify.annotations.NullMarked;
