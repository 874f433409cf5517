const fs = require('node:fs');
const path = require('node:path');
const MiniCssExtractPlugin = require('mini-css-extract-plugin');
const webpack = require('webpack');

const common = {
  mode: 'production',
  context: __dirname,
  resolve: { extensions: ['.ts', '.tsx', '.js'], mainFields: ['module', 'main'] },
  // Readable bundles make profiles and bug reports useful, and size is no concern.
  optimization: { minimize: false, chunkIds: 'named' },
  performance: false,
  stats: 'errors-warnings',
};
const typescript = { test: /\.tsx?$/, loader: 'esbuild-loader', options: { target: 'es2022' } };

const node = (dist) => ({
  ...common,
  target: 'node20',
  entry: { cli: './cli/main.ts', extension: './extension/main.ts' },
  output: { path: dist, library: { type: 'commonjs2' } },
  externals: { vscode: 'commonjs vscode' },
  module: { rules: [typescript] },
  plugins: [new webpack.BannerPlugin({ banner: '#!/usr/bin/env node', raw: true, include: /^cli\.js$/ })],
});

/** Each extension/NAME/page/main.tsx is a webview. */
const pageEntries = fs
  .readdirSync(path.join(__dirname, 'extension'))
  .map((name) => [name, `./extension/${name}/page/main.tsx`])
  .filter(([, file]) => fs.existsSync(path.join(__dirname, file)));

const pages = (dist) => ({
  ...common,
  target: 'web',
  entry: Object.fromEntries(pageEntries),
  output: { path: path.join(dist, 'pages'), publicPath: '', assetModuleFilename: '[name][ext]' },
  module: { rules: [typescript, { test: /\.css$/, use: [MiniCssExtractPlugin.loader, 'css-loader'] }] },
  plugins: [new MiniCssExtractPlugin()],
});

module.exports = ({ dist = path.join(__dirname, 'dist') }) => [node(dist), pages(dist)];
