/** How text splits into templates, variables and the tokens that filters hold. */
@NullMarked
package dev.cordwood.storage.token;

import org.jspecify.annotations.NullMarked;
