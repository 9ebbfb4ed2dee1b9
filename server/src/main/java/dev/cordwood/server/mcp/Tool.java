package dev.cordwood.server.mcp;

import java.util.List;
import java.util.function.Consumer;

/** What an assistant is told of a tool, and the work that it does. */
record Tool(
    String name, String title, String description, List<Input> inputs, Consumer<Call> work) {}
