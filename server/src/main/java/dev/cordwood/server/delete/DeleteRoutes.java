package dev.cordwood.server.delete;

import dev.cordwood.query.QueryRequest;
import dev.cordwood.query.parse.LogsQl;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Printer;
import dev.cordwood.query.tree.Query;
import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.Handler;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.http.Routes;
import dev.cordwood.server.select.request.JsonReplies;
import dev.cordwood.server.select.request.Parameters;
import dev.cordwood.server.select.request.Search;
import dev.cordwood.server.select.request.Searches;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.column.Rfc3339;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.ZoneId;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;

/**
 * Starts, lists and stops delete tasks. Accepted tasks finish even if the routes are turned off.
 */
public final class DeleteRoutes {
  private final DeleteFlags flags;
  private final Searches searches;
  private final Deletions tasks;
  private final AtomicLong lastId = new AtomicLong();

  public DeleteRoutes(DeleteFlags flags, Deletions tasks, Searches searches) {
    this.flags = flags;
    this.searches = searches;
    this.tasks = tasks;
  }

  public void addTo(Routes routes) {
    add(routes, "run_task", searches.handler(this::run));
    add(routes, "stop_task", this::stop);
    add(routes, "active_tasks", this::list);
  }

  private void add(Routes routes, String name, Handler handler) {
    Handler refusal =
        _ -> {
          throw new HttpError(400, "/delete/* is turned off; start the server with -delete.enable");
        };
    routes.add(
        Access.ADMIN, Routes.GET_OR_POST, flags.enabled ? handler : refusal, "/delete/" + name);
  }

  /** Subqueries run now: after some rows have gone, they could give other values. */
  private void run(Search search) {
    Parameters parameters = search.parameters();
    String text = parameters.required("filter");
    Query query = Query.of(LogsQl.parseFilter(text, parameters.now(), ZoneId.systemDefault()));
    Filter fixed =
        search
            .prepare(QueryRequest.of(query, search.tenant()).withTimeout(search.timeout()))
            .resolveFilter();
    long now = parameters.now();
    String id = Long.toString(lastId.updateAndGet(last -> Math.max(last + 1, now)));
    try {
      tasks.start(new DeleteTask(id, search.tenant().pack(), text, Printer.print(fixed), now));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    search.replyObject(json -> json.writeStringProperty("task_id", id));
  }

  private void stop(Exchange exchange) throws IOException {
    String id = Parameters.of(exchange).required("task_id");
    for (Deletions.Active each : visibleTo(exchange)) {
      if (each.task().id().equals(id)) {
        tasks.stop(each.task());
      }
    }
    exchange.reply(Exchange.JSON, "{\"status\":\"ok\"}");
  }

  private void list(Exchange exchange) throws IOException {
    List<Deletions.Active> visible = visibleTo(exchange);
    JsonReplies.send(
        exchange,
        json -> {
          json.writeStartArray();
          visible.forEach(each -> describe(each.task(), each.failure(), json));
          json.writeEndArray();
        });
  }

  private static void describe(DeleteTask task, @Nullable String failure, JsonGenerator json) {
    json.writeStartObject().writeStringProperty("task_id", task.id()).writeName("tenant_ids");
    JsonReplies.writeTenants(List.of(Tenant.unpack(task.tenant())), json);
    json.writeStringProperty("filter", task.filter());
    json.writeStringProperty("start_time", Rfc3339.format(task.startTime()));

    if (failure != null) {
      json.writeStringProperty("error", failure);
    }
    json.writeEndObject();
  }

  private List<Deletions.Active> visibleTo(Exchange exchange) throws IOException {
    return tasks.active().stream()
        .filter(each -> exchange.tenants().includes(Tenant.unpack(each.task().tenant())))
        .toList();
  }
}
