/** One phrase in each language that users can read. Only the dashboard speaks Spanish. */
export interface Words {
  en: string;
  es: string;
}
