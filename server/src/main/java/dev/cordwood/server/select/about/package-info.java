/** The routes that describe a query or the server instead of giving logs. */
@NullMarked
package dev.cordwood.server.select.about;

import org.jspecify.annotations.NullMarked;
