package dev.cordwood.query.sql.tree;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** An expression. */
public sealed interface Term {

  /** What a value is known to be. A stored field is {@code ANY}. */
  enum Type {
    ANY,
    NULL,
    TEXT,
    NUMBER,
    TIME,
    INTERVAL
  }

  /** A column as it is written, such as {@code o.id}. */
  record Name(List<String> parts) implements Term {
    public Name {
      parts = List.copyOf(parts);
    }

    @Override
    public String toString() {
      return String.join(".", parts);
    }
  }

  /** A value that needs no more work: a constant, or a field of the rows. */
  sealed interface Atom extends Term {
    Type type();
  }

  /** A time is in RFC 3339, and an interval in nanoseconds. */
  record Literal(String text, Type type) implements Atom {
    public static final Term NULL = new Literal("", Type.NULL);
  }

  /** What a name stands for once it is looked up, or where a result has been put. */
  record Field(String name, Type type) implements Atom {}

  /**
   * A function or an operator, by its name in capitals. {@code CASE} has conditions and results in
   * turn, and then the result otherwise; {@code CASE OF} has its operand before those.
   */
  record Call(String name, List<Term> arguments) implements Term {
    public Call {
      arguments = List.copyOf(arguments);
    }
  }

  /** {@code COUNT(*)} has no arguments. The filter is {@code FILTER (WHERE ...)}. */
  record Aggregate(String name, boolean distinct, List<Term> arguments, @Nullable Term filter)
      implements Term {
    public Aggregate {
      arguments = List.copyOf(arguments);
    }
  }

  record Window(
      String name, List<Term> arguments, List<Term> partition, List<Order> order, Frame frame)
      implements Term {
    public Window {
      arguments = List.copyOf(arguments);
      partition = List.copyOf(partition);
      order = List.copyOf(order);
    }
  }

  /** How far a window reaches from the start of its partition. */
  enum Frame {
    TO_ROW,
    TO_LAST_PEER,
    WHOLE
  }

  /** A scalar subquery, or the operand of {@code IN} or {@code EXISTS}. */
  record Subquery(Relation relation) implements Term {}

  record Order(Term term, boolean descending, boolean nullsFirst) {
    public Order map(UnaryOperator<Term> mapper) {
      return new Order(mapper.apply(term), descending, nullsFirst);
    }
  }

  static Call call(String name, Term... arguments) {
    return new Call(name, List.of(arguments));
  }

  static Literal number(long value) {
    return new Literal(Long.toString(value), Type.NUMBER);
  }

  static Literal text(String value) {
    return new Literal(value, Type.TEXT);
  }

  /** The same term with each of its own operands replaced. It does not enter subqueries. */
  default Term mapOperands(UnaryOperator<Term> mapper) {
    UnaryOperator<List<Term>> each = terms -> terms.stream().map(mapper).toList();
    return switch (this) {
      case Call(String name, List<Term> arguments) -> new Call(name, each.apply(arguments));
      case Aggregate(String name, boolean distinct, List<Term> arguments, Term filter) ->
          new Aggregate(
              name, distinct, each.apply(arguments), filter == null ? null : mapper.apply(filter));
      case Window(
              String name,
              List<Term> arguments,
              List<Term> partition,
              List<Order> order,
              Frame frame) ->
          new Window(
              name,
              each.apply(arguments),
              each.apply(partition),
              order.stream().map(key -> key.map(mapper)).toList(),
              frame);
      case Name _, Atom _, Subquery _ -> this;
    };
  }

  /** The outermost parts of a kind, which may be the term itself. */
  default <T> List<T> find(Class<T> kind) {
    if (kind.isInstance(this)) {
      return List.of(kind.cast(this));
    }
    List<T> found = new ArrayList<>();
    var _ =
        mapOperands(
            operand -> {
              found.addAll(operand.find(kind));
              return operand;
            });
    return found;
  }

  /** The conditions that must all hold for this one to. */
  default List<Term> conjuncts() {
    return this instanceof Call(String name, List<Term> operands) && name.equals("AND")
        ? operands.stream().flatMap(each -> each.conjuncts().stream()).toList()
        : List.of(this);
  }
}
