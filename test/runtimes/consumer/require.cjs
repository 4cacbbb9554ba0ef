const entries = {
  core: require('canonkey'),
  compat: require('canonkey/compat'),
  mini: require('canonkey/mini'),
  redis: require('canonkey/redis'),
  sql: require('canonkey/sql'),
  template: require('canonkey/template'),
};

import('./report.js').then(({ startReport }) => startReport(entries)()).then(console.log);
