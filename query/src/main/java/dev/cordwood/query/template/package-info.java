/**
 * Go's text/template language. A value is a String, Long, Double, Boolean, List, Map,
 * ZonedDateTime, Duration, Month, DayOfWeek or {@code Nil}. Local time is UTC.
 */
@NullMarked
package dev.cordwood.query.template;

import org.jspecify.annotations.NullMarked;
