package dev.cordwood.query.sql.compile;

import static java.util.Objects.requireNonNullElse;

import dev.cordwood.query.sql.tree.SqlException;
import dev.cordwood.query.sql.tree.Term;
import dev.cordwood.query.tree.Bucket;
import dev.cordwood.query.tree.Condition;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Transform;
import dev.cordwood.query.value.Durations;
import dev.cordwood.query.value.Numeral;
import dev.cordwood.query.value.Quoting;
import dev.cordwood.query.value.Saturated;
import dev.cordwood.query.value.Text;
import dev.cordwood.storage.column.Rfc3339;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The functions on times, which are in UTC. What is no time gives NULL. */
final class TimeFunctions {
  /** The parts of a time, and where each ends in its text. */
  private static final Map<String, Integer> ENDS =
      Map.of("YEAR", 4, "MONTH", 7, "DAY", 10, "HOUR", 13, "MINUTE", 16, "SECOND", 19);

  private static final String FIRST_MOMENT = "0000-01-01T00:00:00Z";
  private static final String IS_TIME = "^\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d(\\.\\d+)?Z$";
  private static final Pattern WRITTEN =
      Pattern.compile(
          "(\\d{4}-\\d\\d-\\d\\d)(?:[T ](\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d{1,9})?)?) ?(Z|[-+]\\d\\d:\\d\\d)?)?");

  private TimeFunctions() {}

  static boolean isShift(List<Term> operands) {
    return operands.stream()
        .anyMatch(
            each -> each instanceof Term.Literal literal && literal.type() == Term.Type.INTERVAL);
  }

  /** The value, or null if the function is none of these. */
  static Term.@Nullable Atom value(Arguments call) {
    return switch (call.name()) {
      case "NOW", "CURRENT_TIMESTAMP" -> literal(call.counted(0, 0).scalars().compiler.now);
      case "CURRENT_DATE" ->
          date(literal(call.counted(0, 0).scalars().compiler.now), call.pipeline());
      case "DATE", "CAST AS DATE" -> date(time(call.counted(1, 1), 0), call.pipeline());
      case "CAST AS TIMESTAMP", "CAST AS TIMESTAMPTZ", "CAST AS DATETIME" -> time(call, 0);
      case "DATE_TRUNC" ->
          truncated(
              call.counted(2, 2).text(0).toUpperCase(Locale.ROOT), time(call, 1), call.scalars());
      case "DATE_PART" ->
          part(call.counted(2, 2).text(0).toUpperCase(Locale.ROOT), time(call, 1), call.scalars());
      case "YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND" ->
          part(call.name(), time(call.counted(1, 1), 0), call.scalars());
      case "+", "-" -> isShift(call.terms()) ? shifted(call) : null;
      default -> null;
    };
  }

  static long nanos(Term.Literal written) {
    Matcher parts = WRITTEN.matcher(written.text());
    try {
      if (parts.matches()) {
        Instant time =
            OffsetDateTime.parse(
                    parts.group(1)
                        + "T"
                        + requireNonNullElse(parts.group(2), "00:00")
                        + requireNonNullElse(parts.group(3), "Z"))
                .toInstant();
        return Saturated.add(
            Saturated.multiply(time.getEpochSecond(), Durations.SECOND), time.getNano());
      }
    } catch (DateTimeParseException _) {
      // It is refused like any other text.
    }
    throw new SqlException(
        Quoting.quote(written.text())
            + " is not a time such as '2026-01-05', '2026-01-05 10:00' or '2026-01-05T10:00:00+02:00'");
  }

  static Bucket bucket(String unit) {
    String name = unit.toUpperCase(Locale.ROOT);
    return switch (name) {
      case "YEAR", "MONTH", "WEEK" -> new Bucket.Calendar(Bucket.Unit.valueOf(name), Numeral.ZERO);
      case "DAY", "HOUR", "MINUTE", "SECOND" ->
          new Bucket.Step(
              Numeral.of(ChronoUnit.valueOf(name + "S").getDuration().toNanos()), Numeral.ZERO);
      default -> throw SqlException.unsupported("the unit " + unit);
    };
  }

  private static Term.Literal literal(long nanos) {
    return new Term.Literal(Rfc3339.format(nanos), Term.Type.TIME);
  }

  /** An argument as a time in UTC. */
  private static Term.Atom time(Arguments call, int at) {
    Pipeline pipeline = call.pipeline();
    Term.Atom value = call.value(at);
    if (value instanceof Term.Literal written) {
      return written.equals(Term.Literal.NULL) ? written : literal(nanos(written));
    }
    if (value.type() == Term.Type.TIME) {
      return value;
    }
    Term.Field time = pipeline.copy(value, Term.Type.TIME);
    pipeline.add(
        new Transform.ReplaceRegexp(
            "^(\\d{4}-\\d\\d-\\d\\d)$", Text.of("${1}T00:00:00Z"), time.name(), Pipe.NO_LIMIT));
    pipeline.add(new Pipe.TimeAdd(0, time.name()));
    pipeline.set(time, Filter.not(Filter.on(time.name(), new Condition.Regexp(IS_TIME))));
    return time;
  }

  private static Term.Atom date(Term.Atom time, Pipeline pipeline) {
    return time instanceof Term.Literal written
        ? (written.equals(Term.Literal.NULL) ? written : Term.text(written.text().substring(0, 10)))
        : TextFunctions.extracted(time, "^", ".{10}", "", pipeline);
  }

  private static Term.Atom shifted(Arguments call) {
    int place = (call.name().equals("+") && isShift(call.terms().subList(0, 1))) ? 1 : 0;
    Term.Atom time = time(call, place);
    long nanos =
        Saturated.multiply(Long.parseLong(call.text(1 - place)), call.name().equals("+") ? 1 : -1);
    if (time instanceof Term.Literal written) {
      return written.equals(Term.Literal.NULL)
          ? written
          : literal(Saturated.add(nanos(written), nanos));
    }
    Term.Field result = call.pipeline().copy(time, Term.Type.TIME);
    call.pipeline().add(new Pipe.TimeAdd(nanos, result.name()));
    return result;
  }

  private static Term.Atom truncated(String unit, Term.Atom time, Scalars scalars) {
    Pipeline pipeline = scalars.pipeline;
    if (unit.equals("WEEK")) {
      Term.Atom day = truncated("DAY", time, scalars);
      Term.Atom weekday = part("DOW", day, scalars);
      Term.Field monday = pipeline.copy(day, Term.Type.TIME);
      for (int days = 1; days < 7; days++) {
        Term earlier =
            Term.call(
                "-",
                day,
                new Term.Literal(Long.toString(days * Durations.DAY), Term.Type.INTERVAL));
        pipeline.set(
            monday,
            scalars.conditions.where(Term.call("=", weekday, Term.number((days + 1) % 7)), true),
            scalars.value(earlier));
      }
      return monday;
    }
    int end = endOf(unit);
    if (time instanceof Term.Literal written) {
      return written.equals(Term.Literal.NULL)
          ? written
          : new Term.Literal(
              written.text().substring(0, end) + FIRST_MOMENT.substring(end), Term.Type.TIME);
    }
    Term.Field start = TextFunctions.extracted(time, "^", ".{" + end + "}", "", pipeline);
    pipeline.set(start, pipeline.present(start), start, Term.text(FIRST_MOMENT.substring(end)));
    return new Term.Field(start.name(), Term.Type.TIME);
  }

  private static Term.Atom part(String unit, Term.Atom time, Scalars scalars) {
    Pipeline pipeline = scalars.pipeline;
    if (unit.equals("EPOCH")) {
      // Doubles hold a time's nanoseconds only roughly, so its seconds and their fraction go apart.
      Term whole =
          new Term.Field(pipeline.field(truncated("SECOND", time, scalars)).name(), Term.Type.ANY);
      Term fraction = TextFunctions.extracted(time, "", "\\.\\d+", "", pipeline);
      return scalars.value(
          Term.call(
              "+",
              Term.call("ROUND", Term.call("/", whole, Term.number(Durations.SECOND))),
              Term.call("COALESCE", fraction, Term.number(0))));
    }
    if (unit.equals("DOW")) {
      // The first of January 1970 was a Thursday.
      Term days =
          Term.call(
              "FLOOR",
              Term.call(
                  "/",
                  part("EPOCH", truncated("DAY", time, scalars), scalars),
                  Term.number(Durations.DAY / Durations.SECOND)));
      return scalars.value(
          Term.call(
              "%",
              Term.call("+", Term.call("%", days, Term.number(7)), Term.number(11)),
              Term.number(7)));
    }
    int end = endOf(unit);
    Term.Field digits =
        unit.equals("YEAR")
            ? TextFunctions.extracted(time, "^", ".{4}", "", pipeline)
            : TextFunctions.extracted(time, "^.{" + (end - 2) + "}0?", "\\d+", "", pipeline);
    return new Term.Field(digits.name(), Term.Type.NUMBER);
  }

  private static int endOf(String unit) {
    Integer end = ENDS.get(unit);
    if (end == null) {
      throw SqlException.unsupported("the unit " + unit);
    }
    return end;
  }
}
