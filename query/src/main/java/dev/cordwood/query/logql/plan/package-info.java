/** Compiles LogQL's pipelines and range aggregations to the queries that the engine runs. */
@NullMarked
package dev.cordwood.query.logql.plan;

import org.jspecify.annotations.NullMarked;
