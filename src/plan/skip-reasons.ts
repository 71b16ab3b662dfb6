import { TOUCH_REF_NAME } from './touch-refs.ts';

interface Labels {
  /** A few words to stand beside the pin's name. */
  note: string;
  /** A few words for a link to where it is fixed. */
  fix: string;
}

export interface SkipRow {
  en: Labels;
  es: Labels;
  /** The cause and the fix in full, for the check run and the commands. `explainSkip` fills the braces. */
  explanation: string;
  /** Where it is fixed. A path is one below the repository's address. */
  fixAt: 'installation' | 'settings' | 'file' | `/${string}`;
  /**
   * What ends it. `list`: every run reads it afresh. The others are holds, which a day, a change of
   * the config or a person's request end too: `grant` when the installation changes, `push` when
   * the repository's date moves, and `try` only by trying.
   */
  endsWith: 'list' | 'grant' | 'push' | 'try';
}

const REF = `\`${TOUCH_REF_NAME}\``;
const OTHER_TOUCH = { en: 'Choose another kind of touch', es: 'Elegir otro tipo de toque' };
const EXCLUDE_REF = {
  en: `Exclude ${TOUCH_REF_NAME} from its rulesets`,
  es: `Excluir ${TOUCH_REF_NAME} de sus reglas`,
};
const EDIT_ENTRY = { en: 'Correct or remove the entry', es: 'Corregir o quitar la entrada' };
const SEE_WHY = { en: 'See why on GitHub', es: 'Ver el motivo en GitHub' };

/** Every reason to skip a pin. The check run, the commands and the dashboard all read these rows. */
export const SKIP_REASONS = {
  missing: {
    en: { note: 'Not found', fix: EDIT_ENTRY.en },
    es: { note: 'No encontrado', fix: EDIT_ENTRY.es },
    explanation:
      'Not found: {spelling} If it is private, it needs `include_private: true`, and you must {grant}.',
    fixAt: 'file',
    endsWith: 'list',
  },
  foreign: {
    en: { note: 'Has another owner', fix: EDIT_ENTRY.en },
    es: { note: 'Tiene otro propietario', fix: EDIT_ENTRY.es },
    explanation: 'It belongs to another owner, and is never touched. Remove it from the file.',
    fixAt: 'file',
    endsWith: 'list',
  },
  private: {
    en: { note: 'Skipped: visitors cannot see it', fix: 'Include private repositories' },
    es: { note: 'Se omite: los visitantes no lo ven', fix: 'Incluir los repositorios privados' },
    explanation:
      'It is private, so visitors do not see it. Remove it, or set `include_private: true`.',
    fixAt: 'settings',
    endsWith: 'list',
  },
  repeated: {
    en: { note: 'Repeated', fix: EDIT_ENTRY.en },
    es: { note: 'Repetido', fix: EDIT_ENTRY.es },
    explanation: 'It is repeated, and keeps its first place. Remove this entry.',
    fixAt: 'file',
    endsWith: 'list',
  },
  future: {
    en: { note: 'Its date is in the future', fix: SEE_WHY.en },
    es: { note: 'Su fecha está en el futuro', fix: SEE_WHY.es },
    explanation:
      'GitHub dates its last push in the future, so nothing can stand above it until then. Ask GitHub Support to correct the date.',
    fixAt: '/activity',
    endsWith: 'list',
  },
  archived: {
    en: { note: 'Archived: cannot be moved', fix: 'Unarchive it' },
    es: { note: 'Archivado: no se puede mover', fix: 'Desarchivarlo' },
    explanation: 'It is archived, and so read-only. Unarchive it, or remove it from the file.',
    fixAt: '/settings',
    endsWith: 'list',
  },
  empty: {
    en: { note: 'Empty: cannot be moved', fix: 'Push a first commit' },
    es: { note: 'Vacío: no se puede mover', fix: 'Subir un primer commit' },
    explanation: 'It is empty. Push a first commit to it.',
    fixAt: '/',
    endsWith: 'push',
  },
  'not-granted': {
    en: { note: 'The app has no access', fix: 'Give the app access' },
    es: { note: 'La aplicación no tiene acceso', fix: 'Dar acceso a la aplicación' },
    explanation: 'gitpins may not write to it. To pin it, {grant}.',
    fixAt: 'installation',
    endsWith: 'grant',
  },
  'needs-role': {
    en: { note: 'It takes the Maintain role', fix: 'Ask an owner for that role' },
    es: { note: 'Requiere el rol Maintain', fix: 'Pedir ese rol a un propietario' },
    explanation:
      'Moving it takes the Maintain role on shithub, and the owner of the token has a lower one. Ask for that role, or use the token of someone who has it.',
    fixAt: '/',
    endsWith: 'try',
  },
  protected: {
    en: { note: 'A ruleset refuses the touch', fix: EXCLUDE_REF.en },
    es: { note: 'Una regla rechaza el toque', fix: EXCLUDE_REF.es },
    explanation: `A ruleset refuses our ref. Exclude ${REF} from the ruleset, or choose another \`touch\` value.`,
    fixAt: '/settings/rules',
    endsWith: 'try',
  },
  'keeps-ref': {
    en: { note: 'A ruleset would keep our ref from being deleted', fix: EXCLUDE_REF.en },
    es: { note: 'Una regla impediría borrar nuestra referencia', fix: EXCLUDE_REF.es },
    explanation: `A ruleset forbids deleting our ref, so none was created. Exclude ${REF} from the ruleset, or choose another \`touch\` value.`,
    fixAt: '/settings/rules',
    endsWith: 'try',
  },
  'name-clash': {
    en: { note: 'A branch or tag named gitpins blocks our ref', fix: 'Rename that branch or tag' },
    es: {
      note: 'Una rama o etiqueta llamada gitpins bloquea nuestra referencia',
      fix: 'Renombrar esa rama o etiqueta',
    },
    explanation: `A branch or tag named \`gitpins\`, or one below ${REF}, keeps git from creating our ref. Rename it, or choose another \`touch\` value.`,
    fixAt: '/branches',
    endsWith: 'try',
  },
  'needs-workflows': {
    en: { note: 'GitHub refuses the touch', fix: OTHER_TOUCH.en },
    es: { note: 'GitHub rechaza el toque', fix: OTHER_TOUCH.es },
    explanation:
      'GitHub wants the workflows permission for our ref, and gitpins does not take it. The last resort is `touch: head-tag`.',
    fixAt: 'settings',
    endsWith: 'try',
  },
  unavailable: {
    en: { note: 'Blocked by GitHub', fix: SEE_WHY.en },
    es: { note: 'Bloqueado por GitHub', fix: SEE_WHY.es },
    explanation:
      'It is blocked or paused, and takes no writes. Restore it, or remove it from the file.',
    fixAt: '/',
    endsWith: 'try',
  },
  refused: {
    en: { note: 'GitHub refuses our ref', fix: OTHER_TOUCH.en },
    es: { note: 'GitHub rechaza nuestra referencia', fix: OTHER_TOUCH.es },
    explanation:
      'GitHub took our commit, refused our ref, and named no cause. Choose another `touch` value; `gitpins doctor --probe` finds one.',
    fixAt: 'settings',
    endsWith: 'try',
  },
  'no-effect': {
    en: { note: 'The touch had no effect', fix: OTHER_TOUCH.en },
    es: { note: 'El toque no surtió efecto', fix: OTHER_TOUCH.es },
    explanation:
      'The touch had no effect on its place. Choose another `touch` value; `gitpins doctor --probe` finds one.',
    fixAt: 'settings',
    endsWith: 'push',
  },
  stranded: {
    en: { note: 'Our ref could not be deleted', fix: EXCLUDE_REF.en },
    es: { note: 'No se pudo borrar nuestra referencia', fix: EXCLUDE_REF.es },
    explanation: `Our ref ${REF} could not be deleted from it. Exclude that name from any ruleset that forbids deletions, check that gitpins still has access, then repair again.`,
    fixAt: '/settings/rules',
    endsWith: 'try',
  },
} as const satisfies Record<string, SkipRow>;

export type SkipReason = keyof typeof SKIP_REASONS;
