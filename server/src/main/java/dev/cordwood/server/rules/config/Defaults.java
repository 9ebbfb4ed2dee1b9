package dev.cordwood.server.rules.config;

import dev.cordwood.server.rules.expression.Language;
import java.util.Map;

/**
 * What the flags say of all rule files.
 *
 * @param tenantLabel the name of a label for each rule's tenant, or empty
 * @param tenantFromFolder whether a file's folder names its tenant
 * @param labelsGroups whether the alerts of LogsQL rules get the label alertgroup
 */
public record Defaults(
    Language language,
    long interval,
    long delay,
    int limit,
    Map<String, String> labels,
    String tenantLabel,
    boolean tenantFromFolder,
    boolean labelsGroups,
    Map<String, String> environment) {}
