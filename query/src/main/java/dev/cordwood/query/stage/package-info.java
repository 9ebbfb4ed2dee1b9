/** The stages of LogQL's pipelines, on column batches. */
@NullMarked
package dev.cordwood.query.stage;

import org.jspecify.annotations.NullMarked;
