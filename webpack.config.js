const path = require('node:path');
const webpack = require('webpack');

module.exports = {
  mode: 'production',
  target: 'node20',
  entry: { cli: './cli/main.ts', extension: './extension/main.ts' },
  output: {
    path: path.join(__dirname, 'dist'),
    library: { type: 'commonjs2' },
  },
  externals: { vscode: 'commonjs vscode' },
  resolve: { extensions: ['.ts', '.js'], mainFields: ['module', 'main'] },
  module: { rules: [{ test: /\.ts$/, loader: 'esbuild-loader', options: { target: 'node20' } }] },
  // Readable bundles make profiles and bug reports useful, and size is no concern.
  optimization: { minimize: false, chunkIds: 'named' },
  plugins: [new webpack.BannerPlugin({ banner: '#!/usr/bin/env node', raw: true, include: /^cli\.js$/ })],
  stats: 'errors-warnings',
};
