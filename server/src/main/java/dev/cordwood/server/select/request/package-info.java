/** What all query routes share: their arguments, their limits and the running of a query. */
@NullMarked
package dev.cordwood.server.select.request;

import org.jspecify.annotations.NullMarked;
