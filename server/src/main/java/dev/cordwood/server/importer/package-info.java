/** The command {@code cordwood import}, which sends files to a server. */
@NullMarked
package dev.cordwood.server.importer;

import org.jspecify.annotations.NullMarked;
