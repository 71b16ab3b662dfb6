import {
  ChangeMessageVisibilityCommand,
  DeleteMessageCommand,
  GetQueueAttributesCommand,
  ReceiveMessageCommand,
  SendMessageBatchCommand,
  SQSClient,
} from '@aws-sdk/client-sqs';
import * as z from 'zod';
import { SECOND } from '../time/units.ts';
import { AWS_ATTEMPT_MS, AWS_CLIENT_LIMITS, SQS_DEADLINE_MS } from './aws-limits.ts';
import type { Fifo, Message, OutgoingMessage } from './fifo.ts';

const BATCH_SIZE = 10;
const SEND_ATTEMPTS = 3;
const LONG_POLL_SECONDS = 20;

/** An SQS FIFO queue. Import this only when one is set, so that nothing of AWS is needed otherwise. */
export class SqsQueue implements Fifo {
  readonly #client: SQSClient;

  constructor(private readonly url: string) {
    const { env } = process;
    // The SDK would tell of its plans for Node 20 on the console, past our log.
    env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
    const regionInUrl = /\bsqs\.([a-z]+-[a-z-]+-\d)\./.exec(url)?.[1];
    this.#client = new SQSClient({
      ...AWS_CLIENT_LIMITS,
      region: regionInUrl || env.AWS_REGION || env.AWS_DEFAULT_REGION || 'us-east-1',
      // Left to itself, the client prefers the queue's own host to these two variables.
      endpoint: env.AWS_ENDPOINT_URL_SQS || env.AWS_ENDPOINT_URL || new URL(url).origin,
    });
    // A job that waits sends itself on. Given the trace header, Lambda would take the 16th such
    // step for a runaway loop, and let the message go to the dead-letter queue.
    this.#client.middlewareStack.remove('recursionDetectionMiddleware');
  }

  async send(messages: readonly OutgoingMessage[]): Promise<void> {
    const batches = Array.from({ length: Math.ceil(messages.length / BATCH_SIZE) }, (_, index) =>
      messages.slice(index * BATCH_SIZE, (index + 1) * BATCH_SIZE),
    );
    await Promise.all(batches.map((batch) => this.#sendBatch(batch)));
  }

  async receive(leaseSeconds: number, abortSignal: AbortSignal): Promise<Message[]> {
    const command = new ReceiveMessageCommand({
      QueueUrl: this.url,
      MaxNumberOfMessages: BATCH_SIZE,
      WaitTimeSeconds: LONG_POLL_SECONDS,
      VisibilityTimeout: leaseSeconds,
      MessageSystemAttributeNames: ['ApproximateReceiveCount'],
    });
    const requestTimeout = LONG_POLL_SECONDS * SECOND + AWS_ATTEMPT_MS;
    const { Messages = [] } = await this.#client.send(command, { abortSignal, requestTimeout });
    return Messages.map(({ MessageId = '', ReceiptHandle = '', Body = '', Attributes }) => ({
      id: MessageId,
      receipt: ReceiptHandle,
      body: Body,
      receiveCount: Number(Attributes?.ApproximateReceiveCount ?? 1),
    }));
  }

  async hide(receipt: string, ms: number): Promise<void> {
    const command = new ChangeMessageVisibilityCommand({
      QueueUrl: this.url,
      ReceiptHandle: receipt,
      VisibilityTimeout: Math.ceil(ms / SECOND),
    });
    await this.#client.send(command, withDeadline());
  }

  async remove(receipt: string): Promise<void> {
    const command = new DeleteMessageCommand({ QueueUrl: this.url, ReceiptHandle: receipt });
    await this.#client.send(command, withDeadline());
  }

  async visibilitySeconds(): Promise<number> {
    const command = new GetQueueAttributesCommand({
      QueueUrl: this.url,
      AttributeNames: ['VisibilityTimeout'],
    });
    const { Attributes } = await this.#client.send(command);
    return Number(Attributes?.VisibilityTimeout ?? 0);
  }

  // A batch call succeeds even when some of its entries fail.
  async #sendBatch(messages: readonly OutgoingMessage[]): Promise<void> {
    const deadline = withDeadline();
    let Entries = messages.map(({ body, group, deduplicationId }, index) => ({
      Id: `${index}`,
      MessageBody: body,
      MessageGroupId: group,
      MessageDeduplicationId: deduplicationId,
    }));
    for (let attempt = 1; Entries.length > 0; attempt++) {
      if (attempt > SEND_ATTEMPTS) throw new Error(`SQS refused ${Entries.length} of a batch`);
      const command = new SendMessageBatchCommand({ QueueUrl: this.url, Entries });
      const { Failed = [] } = await this.#client.send(command, deadline);
      Entries = Entries.filter(({ Id }) => Failed.some((failure) => failure.Id === Id));
    }
  }
}

const failureSchema = z
  .object({
    name: z.string(),
    message: z.string(),
    code: z.string().optional(),
    $metadata: z.object({ httpStatusCode: z.number().optional() }).optional(),
  })
  .catch({ name: 'no reply', message: '' });

/** What the SDK threw, in a line, and whether waiting can mend it. */
export function explainFailure(error: unknown): { cause: string; isOutage: boolean } {
  const { name, message, code = '', $metadata } = failureSchema.parse(error);
  const status = $metadata?.httpStatusCode ?? 0;
  // The body of such a reply is often a gateway's page, and the message a parser's complaint.
  if (status >= 500 || status === 429) return { cause: `status ${status}`, isOutage: true };
  const isNetwork = /^E(CONN|NOTFOUND|AI_AGAIN|TIMEDOUT|PIPE|(HOST|NET)UNREACH)/.test(code);
  const cause = message.split('\n')[0] || code || name;
  return { cause, isOutage: isNetwork || /Throttl|Timeout/.test(name) };
}

function withDeadline(): { abortSignal: AbortSignal } {
  return { abortSignal: AbortSignal.timeout(SQS_DEADLINE_MS) };
}
