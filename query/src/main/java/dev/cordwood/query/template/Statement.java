package dev.cordwood.query.template;

import java.util.List;
import java.util.Map;

/** A part of a template that writes text or steers. */
sealed interface Statement {
  enum Flow {
    NEXT,
    BREAK,
    CONTINUE
  }

  Flow run(Rendering rendering, BoundedText out);

  record Verbatim(String text) implements Statement {
    @Override
    public Flow run(Rendering rendering, BoundedText out) {
      out.add(text);
      return Flow.NEXT;
    }
  }

  record Action(Expression expression, boolean prints) implements Statement {
    @Override
    public Flow run(Rendering rendering, BoundedText out) {
      Object value = expression.evaluate(rendering);
      if (prints) {
        out.add(Values.text(Values.printable(value)));
      }
      return Flow.NEXT;
    }
  }

  record Jump(Flow flow) implements Statement {
    @Override
    public Flow run(Rendering rendering, BoundedText out) {
      return flow;
    }
  }

  record Block(List<Statement> statements) implements Statement {
    @Override
    public Flow run(Rendering rendering, BoundedText out) {
      Flow flow = Flow.NEXT;
      for (int i = 0; i < statements.size() && flow == Flow.NEXT; i++) {
        rendering.step();
        flow = statements.get(i).run(rendering, out);
      }
      return flow;
    }
  }

  record Branch(Expression condition, Statement then, Statement otherwise) implements Statement {
    @Override
    public Flow run(Rendering rendering, BoundedText out) {
      return (Values.isTrue(condition.evaluate(rendering)) ? then : otherwise).run(rendering, out);
    }
  }

  record Loop(
      Expression source,
      int keySlot,
      int valueSlot,
      int dotSlot,
      Statement body,
      Statement otherwise)
      implements Statement {
    @Override
    public Flow run(Rendering rendering, BoundedText out) {
      Object items = source.evaluate(rendering);
      List<?> keys = items instanceof Map<?, ?> map ? Values.sortedKeys(map) : List.of();
      rendering.charge(keys.size());
      long count =
          switch (items) {
            case Map<?, ?> _, Nil _ -> keys.size();
            case List<?> list -> list.size();
            case Long times -> times;
            default -> throw new TemplateException("cannot range over " + Values.typeName(items));
          };
      for (int i = 0; i < count; i++) {
        rendering.step();
        Object key = keys.isEmpty() ? Long.valueOf(i) : keys.get(i);
        Object value = items instanceof Long ? key : Values.item(items, key);
        rendering.set(keySlot, key);
        rendering.set(valueSlot, value);
        rendering.set(dotSlot, value);
        if (body.run(rendering, out) == Flow.BREAK) {
          break;
        }
      }
      return count > 0 ? Flow.NEXT : otherwise.run(rendering, out);
    }
  }
}
