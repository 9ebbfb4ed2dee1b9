package dev.cordwood.query.exec;

/** How much of a pipe that keeps state runs in this process. */
public enum Phase {
  WHOLE,
  /** It takes rows and gives its state, as a storage node does. */
  PARTIAL,
  /** It takes the states of the nodes and gives rows, as a gateway does. */
  FINAL
}
