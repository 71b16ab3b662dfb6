export const LOGIN_PATH = '/api/auth/login';
export const CALLBACK_PATH = '/api/auth/callback';
/** Where GitHub sends someone who has just installed the app. */
export const INSTALLED_PATH = '/installed';
/** Where GitHub's form for a new app sends the browser back to. The name is that of Probot's own flow. */
export const REGISTERED_PATH = '/probot/setup';
