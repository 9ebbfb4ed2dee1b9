package dev.cordwood.query.sql.compile;

import dev.cordwood.query.sql.tree.Term;
import dev.cordwood.query.tree.Condition;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.MathExpression;
import dev.cordwood.query.tree.Overwrite;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.SortKey;
import dev.cordwood.query.tree.TextPattern;
import dev.cordwood.query.tree.Transform;
import dev.cordwood.query.value.Numeral;
import dev.cordwood.query.value.Text;
import dev.cordwood.storage.block.Fields;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** A query that is being written. No pipe changes a field that an earlier one has given. */
final class Pipeline {
  private static final Pattern PLAIN_NAME = Pattern.compile("[A-Za-z_][\\w.]+|[A-Za-z]");

  static final Condition FINITE =
      new Condition.Range(
          new Condition.Bound(Numeral.of(Double.NEGATIVE_INFINITY), false),
          new Condition.Bound(Numeral.of(Double.POSITIVE_INFINITY), false));

  private final SqlCompiler compiler;
  private final Filter filter;

  /** A join learns which fields it must bring only once all the rest is compiled. */
  private final List<Supplier<Pipe>> pipes = new ArrayList<>();

  private final List<FieldPattern> ownFields = new ArrayList<>();

  /** For each field whose value may be the empty string, the rows in which it is not NULL. */
  private final Map<String, Supplier<Filter>> presence = new HashMap<>();

  Pipeline(SqlCompiler compiler, Filter filter) {
    this.compiler = compiler;
    this.filter = filter;
  }

  static Pipe.Mapping mapping(String from, String to) {
    return new Pipe.Mapping(FieldPattern.of(from), FieldPattern.of(to));
  }

  Query query() {
    List<Pipe> all = new ArrayList<>();
    pipes.forEach(pipe -> all.add(pipe.get()));
    List<Filter> filters = new ArrayList<>(filter.equals(Filter.ALL) ? List.of() : List.of(filter));
    while (!all.isEmpty() && all.getFirst() instanceof Pipe.Where(Filter first)) {
      filters.add(first);
      all.removeFirst();
    }
    return Query.of(Filter.and(filters)).withPipes(all);
  }

  int size() {
    return pipes.size();
  }

  void add(Pipe pipe) {
    if (pipe instanceof Pipe.Stats) {
      presence.clear();
    }
    addLater(() -> pipe);
  }

  void addLater(Supplier<Pipe> pipe) {
    compiler.countPipe();
    pipes.add(pipe);
  }

  void insert(int place, Pipe pipe) {
    compiler.countPipe();
    pipes.add(place, () -> pipe);
  }

  Term.Field newField(Term.Type type) {
    return adopt(new Term.Field(compiler.newField(), type));
  }

  /** Counts a field as one that is not stored. */
  Term.Field adopt(Term.Field field) {
    ownFields.add(FieldPattern.of(field.name()));
    return field;
  }

  /** A prefix for several fields. */
  String newPrefix() {
    String prefix = compiler.newField() + ".";
    ownFields.add(FieldPattern.startingWith(prefix));
    return prefix;
  }

  List<FieldPattern> ownFields() {
    return ownFields;
  }

  Term.Field field(Term.Atom value) {
    return value instanceof Term.Field field
        ? field
        : presentWith(copy(value, value.type()), value);
  }

  boolean mayBeEmpty(Term.Atom value) {
    return switch (value) {
      case Term.Literal literal -> literal.equals(Term.text(""));
      case Term.Field field -> presence.containsKey(field.name());
    };
  }

  /** Notes where a field is not NULL, even if it is empty. That is worked out only on demand. */
  Term.Field presentWhere(Term.Field field, Supplier<Filter> rows) {
    presence.put(
        field.name(),
        () -> {
          Filter found = rows.get();
          // A flag, so that conditions that build on each other stay small.
          Filter brief =
              (found instanceof Filter.And || found instanceof Filter.Or) ? flagged(found) : found;
          presence.put(field.name(), () -> brief);
          return brief;
        });
    return field;
  }

  /** For a field that is empty or NULL just where another value is. */
  Term.Field presentWith(Term.Field field, Term.Atom value) {
    return mayBeEmpty(value) ? presentWhere(field, () -> present(value)) : field;
  }

  private Filter flagged(Filter rows) {
    Term.Field flag = copy(Term.number(0), Term.Type.NUMBER);
    set(flag, rows, Term.number(1));
    return Filter.on(flag.name(), new Condition.Exact(Text.of("1")));
  }

  /** A field with the same value, for a pipe that edits in place. */
  Term.Field copy(Term.Atom value, Term.Type type) {
    Term.Field copy = newField(type);
    set(copy, Filter.ALL, value);
    return copy;
  }

  /** A field that any filter can name. LogsQL gives a few names filters of their own. */
  Term.Field filterable(Term.Atom value) {
    return (value instanceof Term.Field field && !Fields.isReserved(field.name()))
        ? field
        : presentWith(copy(value, value.type()), value);
  }

  /** The rows in which the value is not NULL. */
  Filter present(Term.Atom value) {
    Supplier<Filter> noted = value instanceof Term.Field field ? presence.get(field.name()) : null;
    return noted != null ? noted.get() : filled(value);
  }

  /** The same, but an empty field always counts as NULL. */
  Filter filled(Term.Atom value) {
    return switch (value) {
      case Term.Literal literal -> literal.type() == Term.Type.NULL ? Filter.NONE : Filter.ALL;
      case Term.Field field when isStoredTime(field) -> Filter.ALL;
      case Term.Field field -> Filter.on(filterable(field).name(), Condition.NOT_EMPTY);
    };
  }

  static boolean isStoredTime(Term.Atom value) {
    return value instanceof Term.Field(String name, Term.Type type)
        && name.equals(Fields.TIME)
        && type == Term.Type.TIME;
  }

  /** Sets a field to some values, end to end, in the rows that pass a filter. */
  void set(Term.Field target, Filter where, Term.Atom... parts) {
    if (where.equals(Filter.ALL) && parts.length == 1 && parts[0] instanceof Term.Field source) {
      add(new Pipe.Copy(List.of(mapping(source.name(), target.name()))));
    } else if (!where.equals(Filter.NONE)) {
      Transform format =
          new Transform.Format(
              pattern(TextPattern.Conversion.NONE, parts), target.name(), Overwrite.ALWAYS);
      add(where.equals(Filter.ALL) ? format : new Pipe.Conditional(where, format));
    }
  }

  TextPattern pattern(TextPattern.Conversion conversion, Term.Atom... parts) {
    List<TextPattern.Placeholder> placeholders = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    for (Term.Atom part : parts) {
      switch (part) {
        case Term.Literal literal -> text.append(literal.text());
        case Term.Field field -> {
          // A placeholder cannot spell every name.
          String name =
              PLAIN_NAME.matcher(field.name()).matches()
                  ? field.name()
                  : copy(field, field.type()).name();
          placeholders.add(new TextPattern.Placeholder(Text.of(text.toString()), name, conversion));
          text.setLength(0);
        }
      }
    }
    return new TextPattern(placeholders, Text.of(text.toString()));
  }

  Term.Field calculate(MathExpression expression) {
    Term.Field result = newField(Term.Type.NUMBER);
    add(new Pipe.Calculate(List.of(new Pipe.Assignment(expression, result.name()))));
    return nullUnlessFinite(result);
  }

  /** Where LogsQL has NaN or an infinity, SQL has NULL. */
  Term.Field nullUnlessFinite(Term.Field number) {
    set(number, Filter.not(Filter.on(number.name(), FINITE)));
    return number;
  }

  /** The sort keys for an order, where the empty value is the least. */
  List<SortKey> keys(List<Term.Order> order, Function<Term, Term.Atom> values) {
    List<SortKey> keys = new ArrayList<>();
    for (Term.Order key : order) {
      if (values.apply(key.term()) instanceof Term.Field field) {
        if (key.nullsFirst() == key.descending() || mayBeEmpty(field)) {
          Term.Field present = copy(Term.number(0), Term.Type.NUMBER);
          set(present, present(field), Term.number(1));
          keys.add(new SortKey(present.name(), !key.nullsFirst()));
        }
        keys.add(new SortKey(OrderKeys.key(field, this).name(), key.descending()));
      }
    }
    return keys;
  }
}
