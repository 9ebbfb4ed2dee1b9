/** Assembles the scan and the pipes of a planned query into a flow. */
@NullMarked
package dev.cordwood.query.pipeline;

import org.jspecify.annotations.NullMarked;
