import * as vscode from 'vscode';
import type { Feature } from '../feature';

export const registerGraph: Feature = () => vscode.Disposable.from();
