package dev.cordwood.query.template;

import java.util.List;

/** A part of a template that has a value. */
sealed interface Expression {
  Object evaluate(Rendering rendering);

  record Constant(Object value) implements Expression {
    @Override
    public Object evaluate(Rendering rendering) {
      return value;
    }
  }

  record Root() implements Expression {
    @Override
    public Object evaluate(Rendering rendering) {
      return rendering.root();
    }
  }

  record Label(String name) implements Expression {
    @Override
    public Object evaluate(Rendering rendering) {
      rendering.step();
      return rendering.label(name);
    }
  }

  record Variable(int slot) implements Expression {
    @Override
    public Object evaluate(Rendering rendering) {
      return rendering.get(slot);
    }
  }

  record Assign(int slot, Expression value) implements Expression {
    @Override
    public Object evaluate(Rendering rendering) {
      rendering.charge(1);
      rendering.set(slot, value.evaluate(rendering));
      return rendering.get(slot);
    }
  }

  record Pipeline(List<Expression> earlier, Expression last) implements Expression {
    @Override
    public Object evaluate(Rendering rendering) {
      for (Expression command : earlier) {
        command.evaluate(rendering);
      }
      return last.evaluate(rendering);
    }
  }

  /** {@code and} and {@code or}: the first operand whose truth is {@code stopAt}, or the last. */
  record ShortCircuit(boolean stopAt, List<Expression> operands) implements Expression {
    @Override
    public Object evaluate(Rendering rendering) {
      Object value = Nil.VALUE;
      for (Expression operand : operands) {
        rendering.step();
        value = operand.evaluate(rendering);
        if (Values.isTrue(value) == stopAt) {
          break;
        }
      }
      return value;
    }
  }

  record Call(String name, TemplateFunction function, List<Expression> arguments)
      implements Expression {
    @Override
    public Object evaluate(Rendering rendering) {
      Arguments values = new Arguments(evaluateAll(arguments, rendering), rendering);
      try {
        Object result = Values.of(function.call(values));
        if (result instanceof String text) {
          BoundedText.checkLength(text.length());
        }
        return rendering.charged(result);
      } catch (TemplateException e) {
        throw new TemplateException(name + ": " + e.getMessage());
      }
    }
  }

  /** Keys and methods, each of the one before. The arguments belong to the last. */
  record Chain(Expression receiver, List<String> names, List<Expression> arguments)
      implements Expression {
    @Override
    public Object evaluate(Rendering rendering) {
      Object value = receiver.evaluate(rendering);
      if (value == Nil.VALUE) {
        return value;
      }
      for (int i = 0; i < names.size(); i++) {
        Object[] values = evaluateAll(i == names.size() - 1 ? arguments : List.of(), rendering);
        value = rendering.charged(Members.get(value, names.get(i), values, rendering));
      }
      return value;
    }
  }

  private static Object[] evaluateAll(List<Expression> expressions, Rendering rendering) {
    rendering.step();
    Object[] values = new Object[expressions.size()];
    for (int i = 0; i < values.length; i++) {
      rendering.step();
      values[i] = rendering.charged(expressions.get(i).evaluate(rendering));
    }
    return values;
  }
}
