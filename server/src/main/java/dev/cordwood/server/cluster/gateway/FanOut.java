package dev.cordwood.server.cluster.gateway;

import dev.cordwood.server.http.HttpError;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Makes a request of many nodes at once. */
final class FanOut {
  private FanOut() {}

  interface Request<S, T> {
    T to(S target) throws NodeException, InterruptedException;
  }

  /** The answers, once all have come. If any node fails, it throws a 502 that names each such. */
  static <S, T> List<T> all(List<S> targets, Request<S, T> request) {
    List<T> answers = new ArrayList<>();
    List<String> failures = new ArrayList<>();
    try (ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
      List<Callable<T>> calls =
          targets.stream().<Callable<T>>map(each -> () -> request.to(each)).toList();
      for (Future<T> call : threads.invokeAll(calls)) {
        if (call.state() == Future.State.SUCCESS) {
          answers.add(call.resultNow());
        } else if (call.exceptionNow() instanceof NodeException e) {
          failures.add(e.getMessage());
        } else {
          throw new IllegalStateException(call.exceptionNow());
        }
      }
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      throw new HttpError(503, "the server is stopping");
    }
    if (!failures.isEmpty()) {
      throw new HttpError(502, "the request failed on " + String.join(" and ", failures));
    }
    return answers;
  }
}
