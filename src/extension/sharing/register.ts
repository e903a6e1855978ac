import * as vscode from 'vscode';
import type { Feature } from '../feature';

export const registerSharing: Feature = () => vscode.Disposable.from();
