package dev.cordwood.query.window;

import dev.cordwood.query.value.Text;
import java.util.List;

/** Places in one stream: times, ascending and distinct, of which there is at least one. */
public record Anchors(Text stream, List<Long> times) {}
