package dev.cordwood.query.template;

/** Go's nil: JSON's null, or a key that a JSON object lacks. */
enum Nil {
  VALUE
}
