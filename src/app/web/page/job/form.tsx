/** A form from a schema. */

import type { ComponentChildren, JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { ofType, type Schema, skipFailure, withSchemaKeys } from "../../../../core/index.js";
import { isTableFlag } from "../../../commands/matter-flags.js";
import type { Typed } from "../command-line.js";
import { Field } from "../field.js";
import { isManyLines } from "../intake.js";
import { Sources } from "../sources.js";
import type { Workspace } from "../workspace.js";

export function typedValues(schema: Schema, typed: ReadonlyMap<string, string>): Typed {
  const entries = Object.entries(schema).flatMap(([key, parameter]): [string, Typed[string]][] => {
    const text = typed.get(key)?.trim();
    if (!text) return [];
    if (isManyLines(parameter)) return [[key, text.split(/\s*\n\s*/)]];
    return [[key, parameter.type === "boolean" ? text === "true" : text]];
  });
  return Object.fromEntries(entries);
}

/** The values of a link under the keys of the form, and the keys that have no field. A list may repeat its key. */
export function readLink(schema: Schema, query: URLSearchParams): { typed: Map<string, string>; strays: string[] } {
  const typed = new Map<string, string>();
  const strays: string[] = [];
  for (const [given, text] of query) {
    try {
      const [key] = Object.keys(withSchemaKeys(schema, { [given]: text }, "the link"));
      const parameter = schema[key];
      const value = parameter.type === "boolean" ? String(ofType(key, parameter, text || true)) : text;
      const separator = isManyLines(parameter) ? "\n" : ",";
      const isAdded = typed.has(key) && (parameter.list || parameter.several);
      const isImplied = parameter.implied && /^(|1|true)$/.test(text);
      typed.set(key, isAdded ? typed.get(key) + separator + value : isImplied ? (parameter.implied as string) : value);
    } catch (error) {
      skipFailure(error);
      strays.push(`${given}=${text}`);
    }
  }
  return { typed, strays };
}

interface Props {
  /** The field that the latest refusal was about. Each refusal is a new object. */
  readonly fault: { readonly key: string; readonly message: string } | undefined;
  readonly schema: Schema;
  readonly typed: ReadonlyMap<string, string>;
  readonly workspace: Workspace;
  readonly children: ComponentChildren;
  set(key: string, value: string): void;
  submit(): void;
}

export function Form({ fault, schema, typed, workspace, children, set, submit }: Props): JSX.Element {
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => {
    const field = form.current?.querySelector<HTMLElement>("[aria-invalid]");
    field?.closest("details")?.setAttribute("open", "");
    field?.focus();
  }, [fault]);
  const isOfTables = (key: string): boolean => isTableFlag(key, schema[key]);
  const [own, ofTables] = [false, true].map((wanted) =>
    Object.keys(schema).filter((key) => isOfTables(key) === wanted),
  );
  const fields = (keys: readonly string[]): JSX.Element[] =>
    keys.map((key) => (
      <Field
        key={key}
        name={key}
        parameter={schema[key]}
        value={typed.get(key) ?? ""}
        workspace={workspace}
        failure={key === fault?.key ? fault.message : undefined}
        on="onInput"
        set={(value) => set(key, value)}
      />
    ));
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    submit();
  };
  const [isOpen] = useState(() => ofTables.some((key) => typed.get(key)));
  return (
    <form ref={form} onSubmit={onSubmit}>
      <div class="row actions">{children}</div>
      {fields(own)}
      {ofTables.length > 0 && (
        <details open={isOpen}>
          <summary>Reading, crust and slice</summary>
          {fields(ofTables)}
        </details>
      )}
      <Sources files={workspace.files} />
    </form>
  );
}
