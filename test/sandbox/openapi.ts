import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Ajv, type ValidateFunction } from 'ajv';
import addFormats from 'ajv-formats';
import type { Exchange } from './github.ts';

type Content = { content?: { 'application/json'?: { schema: object } } };
type Operation = {
  parameters?: { name: string; in: string; schema: object }[];
  requestBody?: Content;
  responses: Record<string, Content>;
};

const file = createRequire(import.meta.url).resolve(
  '@octokit/openapi/generated/api.github.com.json',
);
const description = JSON.parse(readFileSync(file, 'utf8'));
// As published, an installation's account must be a user and an enterprise at once. It is either.
const { account } = description.components.schemas.installation.properties;
Object.assign(account, { anyOf: account.allOf ?? account.anyOf, allOf: undefined });

const ajv = addFormats(new Ajv({ strict: false, logger: false, code: { optimize: false } }));
const queryAjv = new Ajv({ strict: false, logger: false, coerceTypes: true });

/** Redirects, pages and GraphQL, which are not in the description of the REST API. */
const UNDESCRIBED = /^\/(repositories\/\d+|login\/oauth\/\w+|graphql)$/;

// Literal paths sort before those with parameters, which would match them too.
const templates = Object.keys(description.paths)
  .sort((a, b) => a.split('{').length - b.split('{').length)
  .map((template) => {
    const source = template
      .replace(/(?<=\/(?:git\/[\w-]+|contents)\/)\{(ref|path)\}/, '.+')
      .replace(/\{[^}]+\}/g, '[^/]+');
    return { template, pattern: new RegExp(`^${source}$`) };
  });

/** Inlines references and `nullable`. `oneOf` becomes `anyOf`, since GitHub's alternatives overlap. */
function expand(node: unknown): unknown {
  if (Array.isArray(node)) return node.map(expand);
  if (typeof node !== 'object' || node === null) return node;
  if ('$ref' in node && typeof node.$ref === 'string') {
    return expand(
      node.$ref
        .split('/')
        .slice(1)
        .reduce((at, key) => at[key], description),
    );
  }
  const { nullable, example, examples, discriminator, ...rest } = node as Record<string, unknown>;
  const schema = Object.fromEntries(
    Object.entries(rest).map(([key, value]) => [key === 'oneOf' ? 'anyOf' : key, expand(value)]),
  );
  return nullable === true ? { anyOf: [{ type: 'null' }, schema] } : schema;
}

const operations = new Map<string, Operation | undefined>();
const validators = new WeakMap<object, ValidateFunction>();

function operationFor(method: string, pathname: string) {
  const verb = method.toLowerCase();
  const { template = '' } =
    templates.find(
      (each) => each.pattern.test(pathname) && description.paths[each.template][verb],
    ) ?? {};
  const key = `${verb} ${template}`;
  if (!operations.has(key))
    operations.set(key, expand(description.paths[template]?.[verb]) as Operation);
  return operations.get(key);
}

function check(what: string, schema: object | undefined, value: unknown, using: Ajv = ajv) {
  if (!schema) return [];
  const validate = validators.get(schema) ?? using.compile(schema);
  validators.set(schema, validate);
  return validate(value) ? [] : [`${what}: ${using.errorsText(validate.errors)}`];
}

/** How a request, and the sandbox's reply to it, depart from GitHub's published description. */
export function departures({ method, path, body, reply }: Exchange): string[] {
  const url = new URL(path, 'http://127.0.0.1');
  if (UNDESCRIBED.test(url.pathname)) return [];
  const operation = operationFor(method, url.pathname);
  if (!operation) return [`${method} ${path}: no such operation`];

  const found = [...url.searchParams].flatMap(([name, value]) => {
    const parameter = operation.parameters?.find(
      (each) => each.in === 'query' && each.name === name,
    );
    return parameter ? check(name, parameter.schema, value, queryAjv) : [`no parameter ${name}`];
  });
  if (body)
    found.push(
      ...check('request', operation.requestBody?.content?.['application/json']?.schema, body),
    );
  // The description leaves out many errors that GitHub is known to send, but no success.
  const response = operation.responses[reply?.status ?? 0];
  if (reply && reply.status < 300 && !response) found.push(`no status ${reply.status}`);
  found.push(...check('reply', response?.content?.['application/json']?.schema, reply?.data));
  return found.map((each) => `${method} ${path}: ${each}`);
}
