package dev.cordwood.query.pipeline;

/**
 * What one step of a query did.
 *
 * @param depth zero in the query itself, one in its subqueries, and so on
 * @param step the filter or the pipe, as LogsQL
 * @param nanos summed over its lanes, or for a sort or grouping the time until it had all its rows;
 *     a column is decoded or computed on the time of the first step that reads it
 */
public record StepProfile(int depth, String step, long rowsOut, long nanos) {}
