/** LogQL's text and its tree. Pipelines are made of the same nodes as LogsQL's queries. */
@NullMarked
package dev.cordwood.query.logql.syntax;

import org.jspecify.annotations.NullMarked;
