/** The Java SDK. Start from {@link dev.outcry.client.OutcryClient}. */
@NullMarked
package dev.outcry.client;

import org.jspecify.annotations.NullMarked;
