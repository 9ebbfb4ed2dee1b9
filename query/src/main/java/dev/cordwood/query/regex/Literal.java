package dev.cordwood.query.regex;

/**
 * Text that is part of a match.
 *
 * @param anyCase the match may have it in another case
 * @param startsLine it is at the start of the text or of a line
 * @param endsLine it is at the end of the text or of a line
 */
public record Literal(String text, boolean anyCase, boolean startsLine, boolean endsLine) {}
